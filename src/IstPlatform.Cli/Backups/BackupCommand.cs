using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Embedded;
using IstPlatform.Ledger.Seals;

namespace IstPlatform.Cli.Backups;

internal sealed class BackupCommand : IstCommand
{
    private readonly Option<string> path;
    private readonly Option<bool> force;
    private readonly Option<bool> noKey;

    public BackupCommand()
        : base("backup", "Write the embedded ledger as one file: every review, grant and token. It may be in use meanwhile.")
    {
        path = AddOption(Flags.Text("--out", "FILE", "Where to write it.").Required());
        force = AddOption(Flags.Switch("--force", "Replace that file if it exists."));
        noKey = AddOption(Flags.Switch("--no-key", "Leave out the private key that signs seals."));
    }

    public override IReadOnlyList<string> Examples => ["ist backup --out ledger.backup"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var target = OutputFile.Checked(call.Value(path)!, call.Value(force), "ledger.backup");
        var destination = EmbeddedLedger.Choose(call, mustExist: true);
        var (folder, visit) = await SharedFolder.EnterAsync(destination.DataFolder, _ => true, call.Cancellation);
        using var owned = folder;
        await using var lease = visit;

        // No server of ours is started, which would upgrade the tables: the backup may be the one taken before that.
        await using var postgres = folder is null ? null : await EmbeddedPostgres.StartAsync(folder, cancellation: call.Cancellation);
        var programs = PostgresInstallation.Of(destination.DataFolder);
        var keyFile = Path.Combine(destination.KeyFolder, SigningKey.FileName);
        var key = call.Value(noKey) || !File.Exists(keyFile) ? null : await File.ReadAllBytesAsync(keyFile, call.Cancellation);
        var database = postgres?.ConnectionString ?? visit!.Host.ConnectionString;
        await OutputFile.WriteAsync(target, call.Value(force), ownerOnly: true, write: file =>
            BackupFile.WriteAsync(file, programs.MajorVersion, key, dump => Dump.WriteAsync(programs, database, dump, call.Cancellation)));

        var bytes = new FileInfo(target).Length;
        call.Out.Answer(
            () => call.Out.Line($"Wrote the ledger to {call.Value(path)}: {Words.Count(bytes, "byte")}."
                + (key is null ? "" : " It holds the key that signs seals, so keep it private.")),
            ("file", target), ("bytes", bytes), ("postgres", programs.MajorVersion), ("key", key is not null));
        return ExitCode.Done;
    }
}
