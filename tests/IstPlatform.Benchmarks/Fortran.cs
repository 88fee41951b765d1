using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using IstPlatform.Testing;

namespace IstPlatform.Benchmarks;

internal static partial class Fortran
{
    /// <summary>F: the best of two wall times of the IWC's program over 100 replicates, each on a fresh copy of its inputs.</summary>
    public static async Task<double> TimeAsync(FileInfo program, DirectoryInfo inputs)
    {
        var best = double.PositiveInfinity;
        for (var i = 0; i < 2; i++)
        {
            using var scratch = new TemporaryFolder();
            foreach (var file in inputs.EnumerateFiles())
            {
                // The trial file may ask for any number of replicates, in a column of fixed width.
                var text = await File.ReadAllTextAsync(file.FullName, Encoding.Latin1);
                await File.WriteAllTextAsync(
                    scratch[file.Name], Replicates().Replace(text, found => "100".PadLeft(found.Length)), Encoding.Latin1);
            }

            best = Math.Min(
                best, (await Timed.RunAsync(new ProcessStartInfo(program.FullName) { WorkingDirectory = scratch.Path })).Seconds);
        }

        // It stops on bad input with exit code 0.
        return best > 0.5
            ? best
            : throw new BenchmarkException($"{program} ended after {best:F2} s, too soon for a trial. Check its inputs.");
    }

    [GeneratedRegex("(?<=NTRIAL) +[0-9]+")]
    private static partial Regex Replicates();
}
