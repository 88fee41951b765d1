using System.Xml.Linq;
using IstPlatform.Ledger.Storage;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace IstPlatform.Server.Access;

/// <summary>Keeps the keys that protect cookies and forms in the database, so that each silo can read what another has issued.</summary>
internal sealed class BrowserKeys(LedgerDatabase database) : IXmlRepository
{
    public IReadOnlyCollection<XElement> GetAllElements() =>
        Run(new Sql("select element from ist.browser_keys")).ConvertAll(XElement.Parse);

    /// <summary>The library reads the keys again after it has made one, so silos that race all take the one that was stored.</summary>
    public void StoreElement(XElement element, string friendlyName) => Run(new Sql(
        "insert into ist.browser_keys values ((now() at time zone 'utc')::date, ?) on conflict do nothing", element.ToString()));

    /// <summary>The library's interface is synchronous. It asks at the start, and then once a day.</summary>
    private List<string> Run(Sql sql) => Task.Run(() => database.QueryAsync(sql, row => row.GetString(0))).GetAwaiter().GetResult();
}
