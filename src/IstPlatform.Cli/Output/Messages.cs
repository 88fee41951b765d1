using System.Text;

namespace IstPlatform.Cli.Output;

/// <summary>Standard error: progress, warnings and errors.</summary>
internal static class Messages
{
    private static readonly TextWriter Writer =
        TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true });

    public static void Line(string text) => Write(Terminal.Plain(text));

    /// <summary>A text whose line ends are our own.</summary>
    public static void Lines(string text) => Write(Terminal.Plain(text, kept: "\n"));

    public static void Error(string text) => Lines("ist: " + text);

    private static void Write(string text)
    {
        try
        {
            Writer.WriteLine(text);
        }
        catch (IOException)
        {
            // The terminal has gone, and the database must still be stopped.
        }
    }
}
