using System.CommandLine;
using System.Text;
using Google.Protobuf;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Studies;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Outside;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Procedures;

/// <summary>What a command that submits a study does about the procedures that the study brings with it.</summary>
internal sealed class OwnProcedures
{
    private readonly Option<bool> allow = Flags.Switch(Consent.Flag, "Run the programs and classes that the study names, without asking.");

    public OwnProcedures(Command command) => command.Add(allow);

    /// <summary>Sends a shared server a receipt in place of each of a procedure's files, unless the study shares them.</summary>
    public static void KeepFilesBack(Invocation call, StudySubmission submission)
    {
        if (Destination.Choose(call).Server is null || !MayNameCode(submission.Source.Files))
        {
            return;
        }

        var runs = submission.Source.Check().Trials.SelectMany(trial => trial.Runs);
        var hashes = CodeOf(runs).Where(code => !code.IsShared).SelectMany(code => code.Files).Distinct()
            .ToDictionary(file => file.Path, file => file.Hash);
        foreach (var file in submission.Message.Files.Where(file => hashes.ContainsKey(file.Path)))
        {
            file.Content = ByteString.CopyFrom(CodeFiles.ReceiptFor(hashes[file.Path]));
        }
    }

    /// <summary>
    /// Gets leave to run the code of the chosen runs, and offers the server its answers. Gives null if there is no such code.
    /// </summary>
    /// <param name="trials">Empty for all.</param>
    /// <exception cref="CommandException">The code is not allowed to run.</exception>
    public async Task<IAsyncDisposable?> OfferAsync(
        Invocation call, StudySubmission submission, string[] trials, Func<Variant, bool> isChosen)
    {
        var source = submission.Source;
        if (!MayNameCode(source.Files))
        {
            return null;
        }

        KeepFilesBack(call, submission);
        var study = source.Check();
        var variants = study.Variants.Where(isChosen).Select(variant => variant.Name).ToHashSet();
        var runs = study.Trials.Where(trial => trials.Length == 0 || trials.Contains(trial.Name)).SelectMany(trial => trial.Runs);
        var workers = submission.Workers > 0 ? submission.Workers : Environment.ProcessorCount;
        return await OfferAsync(call, CodeOf(runs.Where(run => variants.Contains(run.Variant))), source.Files, source.Folder, workers);
    }

    /// <summary>The same for some code, whose files are among those of a study in a folder.</summary>
    public async Task<IAsyncDisposable?> OfferAsync(
        Invocation call, IEnumerable<OutsideCode> codes, StudyFiles files, string folder, int workers)
    {
        var local = codes.Where(code => IsHere(code, files)).Select(code => new LocalCode(code, files, folder)).ToList();
        if (local.Count == 0)
        {
            return null;
        }

        if (!call.Value(allow))
        {
            await Consent.RequireAsync(local, call.Cancellation);
        }

        var client = await call.ConnectAsync(LedgerAccessMode.Silo, workers);
        return await ProcedureAnswerer.StartAsync(client.Procedures, local, workers, call.Cancellation);
    }

    /// <summary>Spares most studies a second reading. A false alarm costs only that.</summary>
    private static bool MayNameCode(StudyFiles files)
    {
        var text = Encoding.Latin1.GetString(files.Contents[StudyFiles.Manifest]).Replace("\0", "", StringComparison.Ordinal);
        return text.Contains("command", StringComparison.Ordinal) || text.Contains("assembly", StringComparison.Ordinal);
    }

    private static IReadOnlyList<OutsideCode> CodeOf(IEnumerable<TrialRun> runs) =>
        OutsideProcedure.CodeIn(runs.Select(run => run.Summary));

    private static bool IsHere(OutsideCode code, StudyFiles files)
    {
        var missing = code.Files.FirstOrDefault(file => CodeFiles.IsReceipt(files.Contents[file.Path]));
        if (missing is not null)
        {
            Messages.Line($"{missing.Path} was kept back by its owner: its recorded results stand, but no more can be computed here.");
        }

        return missing is null;
    }
}
