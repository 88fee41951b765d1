using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Reviews;

internal sealed class ReviewsCommand() : IstCommand("reviews", "List the reviews.")
{
    public override IReadOnlyList<string> Examples => ["ist reviews", "ist reviews --data ./ledger --format json"];

    public static Task<List<Review>> ListAsync(IstClient client, CancellationToken cancellation) => Paging.AllAsync<Review>(async token =>
    {
        var request = new ListReviewsRequest { PageSize = int.MaxValue, PageToken = token };
        var page = await client.Reviews.ListReviewsAsync(request, cancellationToken: cancellation);
        return (page.Reviews, page.NextPageToken);
    });

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var reviews = await ListAsync(await call.ConnectAsync(LedgerAccessMode.AnyLedger), call.Cancellation);
        var records = new Records(
            [
                "review", "review_id", "title", "owner", "revision", "create_time", "update_time", "seal", "sealed_revision", "role",
                "imported", "not_replayed_here", "problem",
            ],
            reviews.Select(each => new object?[]
            {
                each.Name, each.Id, each.Title, each.Owner, each.Revision, each.CreateTime, each.UpdateTime, each.Seal?.Code,
                each.Seal?.Revision, Words.Name(each.Role), each.Imported, each.NotReplayedHere,
                each.Problem.Length > 0 ? each.Problem : null,
            }));
        call.Out.Answer(() => Print(call.Out, reviews), () => records, records.ToJson);
        return ExitCode.Done;
    }

    private static string TitleOf(Review review) => review switch
    {
        { Problem.Length: > 0 } => $"(cannot be read: {review.Problem})",
        { NotReplayedHere: true } => $"{review.Title} (imported, not yet replayed here)",
        _ => review.Title,
    };

    private static void Print(Printer output, List<Review> reviews)
    {
        if (reviews.Count == 0)
        {
            output.Line("There are no reviews yet. `ist run STUDY` records one.");
            return;
        }

        var table = new TextTable(
            1, Column.Text("Review"), Column.Number("Revision"), Column.Text("Revised"), Column.Text("Owner"), Column.Text("Title"));
        reviews.ForEach(each => table.Add(
            each.Name, each.Problem.Length > 0 ? "" : $"{each.Revision}", Words.Time(each.UpdateTime), each.Owner, TitleOf(each)));
        output.Table(table);
    }
}
