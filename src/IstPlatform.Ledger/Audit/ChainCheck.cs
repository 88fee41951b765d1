using System.Text.Json;
using IstPlatform.Ledger.Events;

namespace IstPlatform.Ledger.Audit;

/// <summary>Something wrong with a review.</summary>
/// <param name="Time">Where in the review's history it lies.</param>
internal sealed record Problem(DateTime Time, string Text);

/// <summary>Checks one stream by itself, and says how its first fault came about.</summary>
/// <param name="Events">Those before the first fault.</param>
internal sealed record ChainCheck(List<RecordedEvent> Events, Problem? Problem)
{
    /// <exception cref="LedgerException">An event has a newer format.</exception>
    public static ChainCheck Of(StoredChain stream)
    {
        var events = stream.Rows.ConvertAll(TryParse);
        for (var index = 0; index < events.Count; index++)
        {
            var fault = Misplacement(stream, events, index) ?? Mislabelling(stream.Rows[index], events[index]!);
            if (fault is not null)
            {
                return Broken(index, fault);
            }

            if (events[index]!.Previous != (index == 0 ? null : events[index - 1]!.Hash))
            {
                // If the next event does not vouch for this one either, then this one's own link is what was changed.
                var isOwnLink = index == 0 || (events.ElementAtOrDefault(index + 1) is { } next && next.Previous != events[index]!.Hash);
                return isOwnLink
                    ? Broken(index, "was edited: it does not follow from the event before it")
                    : Broken(index - 1, "was edited: the next event holds another hash for it");
            }
        }

        return (stream.Version - events.Count) switch
        {
            > 0 => Broken(events.Count, $"is missing: the stream was cut off, and had {stream.Version} events"),
            < 0 => Broken((int)Math.Max(0, stream.Version!.Value), $"was inserted: the stream had {stream.Version} events"),
            _ => new ChainCheck(events!, null),
        };

        ChainCheck Broken(int index, string fault)
        {
            var here = events.ElementAtOrDefault(index) is { } found && found.Stamp.Version == index + 1 ? found : null;
            var time = (here ?? events.ElementAtOrDefault(index - 1) ?? events.Find(each => each is not null))?.Stamp.Time ?? default;
            return new ChainCheck(events[..index]!, new Problem(time, $"{Name(stream.Id, index + 1, here)} {fault}"));
        }
    }

    /// <summary>For example: event 3 (RunCompleted) of stream run/5f0c….</summary>
    public static string Name(string stream, long version, RecordedEvent? recorded = null) =>
        $"event {version}{(recorded is null ? "" : $" ({EventFormat.NameOf(recorded.Data)})")} of stream {Streams.WithinReview(stream)}";

    public static string Name(RecordedEvent recorded) => Name(recorded.Stream, recorded.Stamp.Version, recorded);

    private static RecordedEvent? TryParse(StoredRow row)
    {
        try
        {
            var recorded = RecordedEvent.Parse(row.Bytes);
            return Completeness.Holds(recorded.Data) && ListsItsArtifacts(recorded) ? recorded : null;
        }
        catch (LedgerException error) when (error.Error == LedgerError.Damaged)
        {
            return null;
        }
    }

    /// <summary>Other verifiers go by the list, and the platform by the data, so the two must agree.</summary>
    private static bool ListsItsArtifacts(RecordedEvent recorded)
    {
        using var document = JsonDocument.Parse(recorded.Bytes);
        return document.RootElement.TryGetProperty("artifacts", out var list) && list.ValueKind == JsonValueKind.Array
            && list.EnumerateArray().Select(hash => hash.GetRawText())
                .SequenceEqual(recorded.Data.Artifacts().Distinct().Select(hash => $"\"{hash}\""));
    }

    private static string? Misplacement(StoredChain stream, List<RecordedEvent?> events, int index)
    {
        if (events[index] is not { } recorded)
        {
            return "was edited, and can no longer be read";
        }

        if (recorded.Stream != stream.Id)
        {
            return "was inserted: it belongs to another stream";
        }

        var version = recorded.Stamp.Version;
        return version switch
        {
            _ when version == index + 1 => events.ElementAtOrDefault(index + 1)?.Stamp.Version == version
                ? "was inserted: the next event has the same number"
                : null,
            _ when version <= index => $"was inserted: it repeats the number {version}",
            _ when events.Exists(each => each?.Stamp.Version == index + 1) => $"was reordered: event {version} stands in its place",
            _ => $"was removed: event {version} stands in its place",
        };
    }

    private static string? Mislabelling(StoredRow row, RecordedEvent recorded) =>
        row.Version is null || (row.Version, row.Type) == (recorded.Stamp.Version, EventFormat.NameOf(recorded.Data))
            ? null
            : $"was edited: its row calls it event {row.Version} of type {row.Type}";
}
