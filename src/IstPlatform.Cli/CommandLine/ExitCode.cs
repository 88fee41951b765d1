namespace IstPlatform.Cli.CommandLine;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A computation or a verification failed, or the database or server did.</summary>
    Failed = 1,

    /// <summary>Bad input or usage. Nothing was recorded.</summary>
    BadInput = 2,

    /// <summary>Stopped by a signal, as shells report Ctrl-C.</summary>
    Interrupted = 130,
}
