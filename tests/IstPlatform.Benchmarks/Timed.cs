using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace IstPlatform.Benchmarks;

/// <summary>What a program cost, with all the processes that it started and waited for, PostgreSQL's among them.</summary>
/// <param name="PeakBytes">The largest sum of their proportional set sizes, which counts shared memory once. 0 if not asked for.</param>
internal sealed partial record Timed(double Seconds, double CpuSeconds, long PeakBytes, string Output)
{
    private const int ChildProcesses = -1;

    /// <summary>A count of a run, summed over its trials.</summary>
    public int Total(string count) => JsonNode.Parse(Output)!["trials"]!.AsArray().Sum(trial => (int)trial![count]!);

    public static async Task<Timed> RunAsync(ProcessStartInfo start, bool sampleMemory = false)
    {
        var (cpuBefore, clock) = (ChildCpuSeconds(), Stopwatch.StartNew());
        using var process = Start(start);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var ending = process.WaitForExitAsync();
        long peak = 0;

        // A sample takes about 10 ms from the cores that are being timed, so a long run is sampled less often.
        while (sampleMemory && await Task.WhenAny(ending, Task.Delay((int)Math.Clamp(clock.ElapsedMilliseconds / 10, 250, 1000))) != ending)
        {
            peak = Math.Max(peak, BytesOfTree(process.Id));
        }

        await ending;
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Timed(seconds, ChildCpuSeconds() - cpuBefore, peak, await output)
            : throw new BenchmarkException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} gave {process.ExitCode}:\n{await errors}");
    }

    public static Process Start(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            var process = Process.Start(start)!;
            process.StandardInput.Close();
            return process;
        }
        catch (Win32Exception error)
        {
            throw new BenchmarkException(error.Message);
        }
    }

    private static long BytesOfTree(int processId)
    {
        try
        {
            var own = File.ReadLines($"/proc/{processId}/smaps_rollup")
                .FirstOrDefault(line => line.StartsWith("Pss:", StringComparison.Ordinal));
            var children = Directory.GetDirectories($"/proc/{processId}/task").SelectMany(ChildrenOf);
            return (own is null ? 0 : 1024 * long.Parse(own[4..^2], CultureInfo.InvariantCulture)) + children.Sum(BytesOfTree);
        }
        catch (IOException)
        {
            return 0; // It has ended.
        }
    }

    private static IEnumerable<int> ChildrenOf(string thread)
    {
        try
        {
            return File.ReadAllText($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse);
        }
        catch (IOException)
        {
            return [];
        }
    }

    private static double ChildCpuSeconds()
    {
        // struct rusage starts with the user time and the system time, each as seconds and microseconds.
        Span<long> usage = stackalloc long[18];
        _ = GetResourceUsage(ChildProcesses, usage);
        return usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6);
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int GetResourceUsage(int who, Span<long> usage);
}
