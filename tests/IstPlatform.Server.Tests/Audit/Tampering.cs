using IstPlatform.Ledger.Events;

namespace IstPlatform.Server.Tests.Audit;

/// <summary>What the owner of a test's database can do to it with its protection switched off.</summary>
internal static class Tampering
{
    public static async Task<List<RecordedEvent>> EventsAsync(this TestServer server, string stream) =>
        (await server.QueryAsync<byte[]>("select bdata from ist.mt_events where stream_id = $1 order by version", stream))
        .ConvertAll(RecordedEvent.Parse);

    /// <summary>Puts events in a stream's place, with every column to match.</summary>
    public static Task<List<int>> ReplaceAsync(this TestServer server, List<RecordedEvent> events)
    {
        var stream = events[0].Stream;
        var rows = events.Select((each, index) => $"""
            insert into ist.mt_events (seq_id, id, stream_id, version, data, type, bdata) values (nextval('ist.mt_events_sequence'),
            gen_random_uuid(), '{stream}', {index + 1}, '0', '{EventFormat.NameOf(each.Data)}', '\x{Convert.ToHexString(each.Bytes)}');
            """);
        return server.TamperAsync($"delete from ist.mt_events where stream_id = '{stream}'; {string.Concat(rows)}"
            + $"update ist.mt_streams set version = {events.Count} where id = '{stream}'");
    }

    public static Task<List<int>> TamperAsync(this TestServer server, string sql)
    {
        return server.QueryAsync<int>($"{Triggers("disable")} {sql}; {Triggers("enable")}");

        static string Triggers(string verb) =>
            string.Concat(
                "mt_events mt_streams artifacts".Split(' ').Select(table => $"alter table ist.{table} {verb} trigger append_only;"));
    }
}
