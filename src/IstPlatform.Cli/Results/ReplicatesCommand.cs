using System.CommandLine;
using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Runs;
using IstPlatform.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

internal sealed class ReplicatesCommand : TableCommand
{
    private readonly Option<ReplicateValues?> what = Flags.Choice<ReplicateValues>(
        "--what", "The values to list. Default: statistics.",
        ("statistics", ReplicateValues.Statistics), ("trajectories", ReplicateValues.Trajectories),
        ("parameters", ReplicateValues.Parameters));

    private readonly Option<string[]> statistics = Flags.Names("--statistics", "Only these statistics.");
    private readonly Option<string[]> series = Flags.Names("--series", "Only these trajectories.");
    private readonly Option<string[]> parameters = Flags.Names("--parameters", "Only these parameters.");
    private readonly Option<string[]> scopes = Flags.Names("--scopes", "Only these stocks or areas.");
    private readonly Option<int[]?> years = Flags.Wholes("--years", "Only these years of the trajectories.");
    private readonly Option<bool> past = Flags.Switch("--past", "Also the years before management, where the fit has them.");
    private readonly Option<bool> thresholds = Flags.Switch("--thresholds", "Also the runs made only for the verdicts' thresholds.");
    private readonly Option<bool> tuning = Flags.Switch("--tuning", "Also the runs made only for tuning.");
    private readonly SelectionFlags selection;

    public ReplicatesCommand()
        : base("replicates", "Write statistics, trajectories or parameters by replicate, as one long table. The default format is CSV.")
    {
        Add(what);
        selection = new SelectionFlags(this);
        foreach (var option in new Option[] { statistics, series, parameters, scopes, years, past, thresholds, tuning })
        {
            Add(option);
        }
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ist replicates brydes --statistics final_depletion > depletion.csv",
        "ist replicates brydes --what trajectories --out trajectories.parquet",
        "ist replicates brydes --what trajectories --trials Br01 --series mature_females --years 2050",
    ];

    protected override Format UsualFormat => Format.Csv;

    protected override AsyncServerStreamingCall<TableChunk> Export(Invocation call, IstClient client, TableFormat format) =>
        client.Tables.ExportReplicates(new ExportReplicatesRequest
        {
            Review = call.Value(Review),
            AsOf = AsOf.Read(call),
            What = call.Value(what) ?? ReplicateValues.Statistics,
            Format = format,
            Trials = { selection.Trials(call) },
            Variants = { selection.Variants(call) },
            Replicates = { call.Value(Replicates) ?? [] },
            Statistics = { call.Value(statistics) ?? [] },
            Series = { call.Value(series) ?? [] },
            Parameters = { call.Value(parameters) ?? [] },
            Scopes = { call.Value(scopes) ?? [] },
            Years = { call.Value(years) ?? [] },
            IncludePast = call.Value(past),
            IncludeThresholds = call.Value(thresholds),
            IncludeTuning = call.Value(tuning),
        }, cancellationToken: call.Cancellation);
}
