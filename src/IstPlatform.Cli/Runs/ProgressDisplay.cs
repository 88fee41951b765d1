using System.Diagnostics;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;
using Spectre.Console;
using Spectre.Console.Rendering;
using Progress = IstPlatform.Client.V1.Progress;

namespace IstPlatform.Cli.Runs;

/// <summary>Shows an operation's progress on standard error: a bar on a terminal, and a few plain lines anywhere else.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(10);

    /// <param name="follow">Reports each new state of the operation, and returns the last.</param>
    public static Task<Operation> ShowAsync(Func<Action<Operation>, Task<Operation>> follow) => ShowAsync<Operation>(
        show => follow(operation =>
        {
            if (operation is { Done: false, Progress: { } progress })
            {
                show(progress.Fraction, Describe(progress));
            }
        }));

    /// <param name="follow">Reports the share that is done, with some words on it, and returns the outcome.</param>
    public static Task<T> ShowAsync<T>(Func<Action<double, string>, Task<T>> follow) =>
        Console.IsErrorRedirected || Terminal.IsDumb ? AsLinesAsync(follow) : AsBarAsync(follow);

    /// <summary>For example "120/400 fits, 0/2000 projections, 12 s left".</summary>
    public static string Describe(Progress progress)
    {
        string?[] parts =
        [
            progress.FitsTotal > 0 ? $"{progress.FitsDone}/{progress.FitsTotal} fits" : null,
            progress.ProjectionsTotal > 0 ? $"{progress.ProjectionsDone}/{progress.ProjectionsTotal} projections" : null,
            progress.TimeLeft is { } left ? $"{Words.Span(left.ToTimeSpan())} left" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static Task<T> AsLinesAsync<T>(Func<Action<double, string>, Task<T>> follow)
    {
        var clock = Stopwatch.StartNew();
        var due = FirstLine;
        return follow((fraction, counts) =>
        {
            if (clock.Elapsed >= due)
            {
                Messages.Line($"{Words.Percent(fraction)} {counts}".TrimEnd());

                // The lines thin out, so that even a run of a quarter of an hour writes only five.
                due = clock.Elapsed + (2 * clock.Elapsed < LongestSilence ? 2 * clock.Elapsed : LongestSilence);
            }
        });
    }

    private static Task<T> AsBarAsync<T>(Func<Action<double, string>, Task<T>> follow)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        return console.Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn { Width = Math.Clamp(console.Profile.Width - 64, 8, 40) }, new PercentageColumn(), new CountsColumn())
            .StartAsync(display =>
            {
                var bar = display.AddTask("starting", maxValue: 1);
                return follow((fraction, counts) =>
                {
                    if (counts.Length > 0)
                    {
                        (bar.Value, bar.Description) = (fraction, counts);
                    }
                });
            });
    }

    private sealed class CountsColumn : ProgressColumn
    {
        protected override bool NoWrap => true;

        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Text(task.Description).Overflow(Overflow.Ellipsis);
    }
}
