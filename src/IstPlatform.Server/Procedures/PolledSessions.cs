using IstPlatform.Grains.Procedures;
using IstPlatform.Ledger;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Server.Procedures;

/// <summary>The clients that fetch their questions by single calls.</summary>
internal sealed class PolledSessions(ProcedureClients clients) : IDisposable
{
    public const int MostForOneCaller = 64;

    private readonly Dictionary<string, (string Actor, PolledSession Session)> open = [];

    /// <returns>The session's id.</returns>
    public string Open(string actor, Digest[] codes, TimeSpan idle)
    {
        var id = Guid.NewGuid().ToString("N");
        lock (open)
        {
            if (open.Values.Count(each => each.Actor == actor) >= MostForOneCaller)
            {
                throw new LedgerException(
                    LedgerError.LimitExceeded, $"a caller may have {MostForOneCaller} sessions of questions open; close one");
            }

            open[id] = (actor, new PolledSession(clients.Open(actor, codes), idle, () => Close(id)));
        }

        return id;
    }

    public PolledSession Get(string actor, string id)
    {
        lock (open)
        {
            return open.TryGetValue(id, out var found) && found.Actor == actor
                ? found.Session
                : throw new LedgerException(LedgerError.NotFound, "this server has no such session of questions; open another");
        }
    }

    public void Close(string id)
    {
        lock (open)
        {
            open.Remove(id, out var closed);
            closed.Session?.Dispose();
        }
    }

    public void Dispose()
    {
        lock (open)
        {
            open.Keys.ToList().ForEach(Close);
        }
    }
}
