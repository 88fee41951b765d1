using System.Data.Common;
using Grpc.Core;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Client;
using IstPlatform.Embedded;

namespace IstPlatform.Cli.CommandLine;

/// <summary>Turns whatever a command throws into a message and an exit code. Only <c>--verbose</c> shows a stack trace.</summary>
internal static class Failures
{
    public static ExitCode Report(Exception error, Invocation call)
    {
        var (code, message) = error switch
        {
            CommandException known => (known.Code, known.Message),
            _ when call.Cancellation.IsCancellationRequested => (ExitCode.Interrupted, "Stopped."),
            RpcException failed => (CodeOf(failed.StatusCode), Describe(failed)),
            EmbeddedDatabaseException or IOException or UnauthorizedAccessException => (ExitCode.Failed, error.Message),
            DbException => (ExitCode.Failed, $"The database cannot be used: {error.Message}"),
            _ => (ExitCode.Failed,
                $"Unexpected {error.GetType().Name}: {error.Message}\nWith --verbose it gives details for a bug report."),
        };
        Messages.Error(message);
        if (code == ExitCode.Failed && DiskShortage(call) is { } shortage)
        {
            Messages.Line(shortage);
        }

        if (call.Verbose && error is not CommandException)
        {
            Messages.Lines(error.ToString());
        }

        return code;
    }

    public static ExitCode CodeOf(StatusCode status) => status switch
    {
        StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists or StatusCode.FailedPrecondition
            or StatusCode.OutOfRange or StatusCode.Aborted or StatusCode.Unauthenticated
            or StatusCode.PermissionDenied => ExitCode.BadInput,
        _ => ExitCode.Failed,
    };

    /// <summary>A full disk shows itself as any of many errors, such as a lost connection, so it is looked for after each.</summary>
    private static string? DiskShortage(Invocation call)
    {
        try
        {
            return Destination.Choose(call) is { Server: null, Database: null } local ? DiskSpace.Shortage(local.DataFolder) : null;
        }
        catch (CommandException)
        {
            return null;
        }
    }

    /// <summary>A bare HTTP status is a proxy's, as the server sends gRPC's own. The library has it only in its text.</summary>
    private static string? ProxyRefusal(RpcException error) => error.Status.Detail.Split("HTTP status code: ") switch
    {
        [_, "413"] => "A proxy before the server refused the request as too large (HTTP 413). Its administrator can raise the limit, "
            + "which in nginx is client_max_body_size.",
        [_, "429"] => "A proxy before the server refused so many requests at once (HTTP 429). Try again in a moment.",
        [_, "502" or "503"] and [_, var code] => $"A proxy answered, but cannot reach the server or pass on its answer (HTTP {code}).",
        [_, "504"] => "A proxy stopped waiting for the server (HTTP 504). Its administrator can raise the time-out, which in nginx is "
            + "grpc_read_timeout.",
        _ => null,
    };

    private static string Describe(RpcException error) => error.Reason() switch
    {
        ErrorReasons.TokenRequired =>
            $"{error.Status.Detail}\nGive one with --token or IST_TOKEN. On the server's machine, `ist token create NAME` makes one.",
        not null => error.Status.Detail,
        _ when ProxyRefusal(error) is { } cause => cause,
        _ when error.Status.DebugException is { } cause =>
            $"The server cannot be reached: {cause.GetBaseException().Message}\n"
            + "Any finished work is kept; the same command goes on from it.",
        _ when error.StatusCode == StatusCode.Unimplemented =>
            "The server does not offer this. Is it an older release, or not its gRPC port?",
        _ => $"The server answered {error.StatusCode}: {error.Status.Detail}",
    };
}
