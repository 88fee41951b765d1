using System.Diagnostics;
using IstPlatform.Testing;

namespace IstPlatform.Benchmarks;

internal static class Fortran
{
    /// <summary>F: the best of two wall times of the IWC's program, each on a fresh copy of its inputs.</summary>
    public static async Task<double> TimeAsync(FileInfo program, DirectoryInfo inputs)
    {
        var best = double.PositiveInfinity;
        for (var i = 0; i < 2; i++)
        {
            using var scratch = new TemporaryFolder();
            foreach (var file in inputs.EnumerateFiles())
            {
                file.CopyTo(scratch[file.Name]);
            }

            best = Math.Min(
                best, (await Timed.RunAsync(new ProcessStartInfo(program.FullName) { WorkingDirectory = scratch.Path })).Seconds);
        }

        // It stops on bad input with exit code 0.
        return best > 0.5
            ? best
            : throw new BenchmarkException($"{program} ended after {best:F2} s, too soon for a trial. Check its inputs.");
    }
}
