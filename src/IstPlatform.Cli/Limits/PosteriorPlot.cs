using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Interchange.Limits;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Cli.Limits;

/// <summary>Draws the posterior distribution of the control law, of which the limit is a percentile.</summary>
internal sealed class PosteriorPlot(string path, LimitCase subject, bool isPng)
{
    private const int Points = 201;

    /// <exception cref="CommandException">The file's name or the number of cases is wrong.</exception>
    public static PosteriorPlot For(string path, List<LimitCase> cases) => (Path.GetExtension(path).ToUpperInvariant(), cases) switch
    {
        (not (".SVG" or ".PNG"), _) => throw CommandException.BadInput($"--plot takes a file that ends in .svg or .png, not '{path}'."),
        (var extension, [var only]) => new PosteriorPlot(path, only, extension == ".PNG"),
        _ => throw CommandException.BadInput($"--plot draws one case, and the file has {cases.Count}."),
    };

    public void Write(ClaLimit found)
    {
        // With no chance of any catch there is one point, and a line needs two.
        var points = CatchLimitAlgorithm.Distribution(subject.Data, subject.Settings, Points);
        var curve = points.Length > 1 ? points : [(0, 1), (1, 1)];
        double[] catches = [.. curve.Select(point => point.Limit)];
        var percentile = subject.Settings.Percentile;
        var figure = LinePlot.Of(
            $"Posterior distribution of the catch limit for {subject.Data.LimitYear}",
            "Catch that the control law allows, a year",
            "Cumulative probability",
            [
                ("Posterior", catches, [.. curve.Select(point => point.Probability)]),
                ($"Percentile {Words.Short(percentile)}", [0, catches[^1]], [percentile, percentile]),
            ],
            [($"Limit {Words.Fixed(found.Limit, 3)}", found.Limit)]);
        var footnote = $"{Terminal.Plain(subject.Name)}. Before phase-out. The curve starts at the probability that no catch is allowed.";
        try
        {
            File.WriteAllBytes(path, isPng ? figure.ToPng(footnote) : figure.ToSvg(footnote));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CommandException.BadInput($"Cannot write '{path}': {error.Message}");
        }

        Messages.Line($"Wrote {path}.");
    }
}
