using IstPlatform.Cli.Output;
using IstPlatform.Interchange;
using IstPlatform.Modelling;

namespace IstPlatform.Cli.CommandLine;

/// <summary>Reads the single files that commands are given, and words their faults.</summary>
internal static class InputFiles
{
    /// <param name="path">Or - for standard input.</param>
    /// <exception cref="CommandException">It cannot be read, or is too large.</exception>
    public static InputFile Read(string path)
    {
        var name = path == "-" ? "standard input" : path;
        try
        {
            using var source = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int count; (count = source.Read(buffer)) > 0;)
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > InputFile.MostBytes)
                {
                    throw CommandException.BadInput($"{name}: it may hold at most {InputFile.MostBytes >> 20} MiB");
                }
            }

            return new InputFile(name, bytes.ToArray());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                _ when Directory.Exists(path) => "it is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                _ => error.Message,
            };
            throw CommandException.BadInput($"{name}: {cause}");
        }
    }

    /// <summary>What was read. Its warnings go to standard error.</summary>
    /// <param name="strict">Whether warnings are faults.</param>
    /// <exception cref="CommandException">There are faults.</exception>
    public static T OrRefuse<T>(this Checked<T> reading, bool strict = false)
        where T : class
    {
        var warnings = reading.Warnings.Select(each => new Fault(each.File, each.Line, $"{each.Cause} [{each.Kind}]")).ToList();
        List<Fault> faults = [.. reading.Faults, .. strict ? warnings : []];
        if (reading.Value is null || faults.Count > 0)
        {
            throw CommandException.BadInput(
                [$"The input has {Words.Count(faults.Count, "fault")}:", .. faults.Select(fault => Terminal.Plain($"{fault}"))]);
        }

        warnings.ForEach(warning => Messages.Line($"Warning: {warning}"));
        return reading.Value;
    }
}
