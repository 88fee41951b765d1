namespace IstPlatform.Embedded;

/// <summary>A file that another process may be writing or deleting.</summary>
public static class LiveFile
{
    /// <summary>Its text; empty if there is none.</summary>
    public static string Read(string path)
    {
        try
        {
            // Without these shares, Windows would not let the other process go on.
            using var text = File.Exists(path)
                ? new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete))
                : null;
            return text?.ReadToEnd() ?? "";
        }
        catch (Exception error) when (error is IOException || (error is UnauthorizedAccessException && OperatingSystem.IsWindows()))
        {
            return ""; // It went as we read.
        }
    }
}
