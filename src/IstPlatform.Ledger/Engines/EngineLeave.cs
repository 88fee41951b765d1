using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Engines;

/// <summary>Every reason that there is to trust an engine in one audit. Nothing in it comes from a ledger or a bundle.</summary>
/// <param name="Installed">The list of the user whose process would run the engine.</param>
/// <param name="IsGuest">The auditor is somebody else, and so can name no engine.</param>
public sealed record EngineLeave(EngineTrust Installed, IReadOnlyList<EngineFolder> Folders, IReadOnlyList<Digest> Allowed, bool IsGuest)
{
    private const string OnYourOwnMachine =
        "write the review to a file with `ist export`, and on your own machine run `ist verify FILE --replay all`";

    /// <exception cref="LedgerException">A guest names an engine, a folder holds no release, or a hash is none.</exception>
    public static EngineLeave Of(EngineTrust installed, IReadOnlyList<string> folders, IReadOnlyList<string> hashes, bool isGuest) =>
        isGuest && folders.Count + hashes.Count > 0
            ? throw new LedgerException(LedgerError.NotAllowed,
                $"a server runs only the engines that were installed on it, so only its operator may name one; {OnYourOwnMachine} "
                + "with --engine or --allow-engine")
            : new(installed, [.. folders.Distinct().Select(folder => new EngineFolder(folder))], [.. hashes.Select(ParseHash)], isGuest);

    /// <summary>Words how the auditor passes some options.</summary>
    internal string HowToGive(string options) => IsGuest ? $"{OnYourOwnMachine} with {options}" : $"add {options}";

    private static Digest ParseHash(string text) => text.Length == 2 * Digest.Size && text.All(char.IsAsciiHexDigit)
        ? Digest.Parse(text)
        : throw LedgerException.Invalid("allowed_engines", $"an engine's hash has 64 hexadecimal digits, which '{text}' does not");
}
