using IstPlatform.Modelling;
using IstPlatform.Modelling.Outside;

namespace IstPlatform.Cli.Procedures;

/// <summary>A user's code, with the study that holds its files.</summary>
/// <param name="StudyFolder">Where that study lies.</param>
internal sealed record LocalCode(OutsideCode Code, StudyFiles Files, string StudyFolder)
{
    private int hasAnsweredForSeveral;

    /// <summary>The full path of a program that is named by a path and is none of the hashed files; else null.</summary>
    public string? UnhashedProgram =>
        Path.GetFileName(Code.Command[0]) != Code.Command[0] && !IsHashed(Code.Command[0]) ? InStudy(Code.Command[0]) : null;

    /// <summary>True once, whichever worker asks.</summary>
    public bool IsFirstAnswerForSeveralAreas() => Interlocked.Exchange(ref hasAnsweredForSeveral, 1) == 0;

    public bool IsHashed(string path) => Code.Files.Any(file => InStudy(file.Path) == InStudy(path));

    private string InStudy(string path) => Path.GetFullPath(path, Path.GetFullPath(StudyFolder));
}
