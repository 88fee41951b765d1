using System.Text;
using CsCheck;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using static IstPlatform.Ledger.Tests.Given;

namespace IstPlatform.Ledger.Tests;

public sealed class EventTests
{
    [Fact]
    public void An_event_has_the_documented_bytes()
    {
        var recorded = RecordedEvent.Create("s", null, new Stamp(1, Noon.AddTicks(19), By("c")), new AttemptFailed("é"));

        Assert.Equal(
            """{"actor":"ann","artifacts":[],"cause":"c","data":{"error":"\u00E9"},"format":1,"reason":"a reason","stream":"s","""
            + "\"time\":\"2026-05-31T12:00:00.000001Z\",\"trace\":\"trace\",\"type\":\"AttemptFailed\",\"version\":1}",
            Encoding.ASCII.GetString(recorded.Bytes));
    }

    [Fact]
    public void Any_text_comes_back_and_keeps_the_event_to_one_line_of_ASCII()
    {
        foreach (var text in Seeded.Draw(Gen.String[Gen.OneOf(Gen.Char['\0', '\u00ff'], Gen.Char['\u0100', '\ud7ff']), 0, 30], 300))
        {
            var written = RecordedEvent.Create("s", Hash(1), new Stamp(2, Noon, new(text, text, text, text)), new AttemptFailed(text));

            var read = RecordedEvent.Parse(written.Bytes);

            Assert.Equal((written.Stamp, written.Data, written.Previous), (read.Stamp, read.Data, read.Previous));
            Assert.DoesNotContain(written.Bytes, letter => letter is < 32 or > 126);
        }
    }

    [Fact]
    public void A_stream_takes_only_its_next_event_and_its_time_never_falls()
    {
        var history = Empty<Replicate>().Then([new AttemptFailed("first")]);

        var chain = history.Chain([new AttemptFailed("second"), new AttemptFailed("third")], By("c"), Noon.AddHours(-1));

        Assert.Equal(Noon, chain[0].Stamp.Time);
        Assert.Equal(3, history.After(chain).Version);
        Assert.Throws<LedgerException>(() => history.After(chain[1]));
        Assert.Throws<LedgerException>(() => Empty<Replicate>().Then([new AttemptFailed("other")]).After(chain[0]));
    }

    [Fact]
    public void Outputs_are_compared_by_what_their_items_are_about()
    {
        var found = Discrepancy.Between(
            """{"all":[{"name":"a","value":100},{"name":"b","value":0.5},{"name":"c","value":"NaN"}]}"""u8.ToArray(),
            """{"all":[{"name":"z","value":9},{"name":"a","value":101},{"name":"b","value":0.25},{"name":"c","value":1}]}"""u8.ToArray());

        Assert.Equal(new Discrepancy(1, 0.5, "all [b] value: recorded 0.5, recomputed 0.25", Others: 3), found);
    }
}
