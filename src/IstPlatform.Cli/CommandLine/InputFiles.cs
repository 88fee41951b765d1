using IstPlatform.Cli.Output;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;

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

    /// <exception cref="CommandException">There are faults.</exception>
    public static T OrRefuse<T>(this Checked<T> reading)
        where T : class => reading.Value ?? throw CommandException.BadInput(
        [
            $"The input has {Words.Count(reading.Faults.Count, "fault")}:",
            .. reading.Faults.Select(fault => Terminal.Plain($"{fault}"))
        ]);
}
