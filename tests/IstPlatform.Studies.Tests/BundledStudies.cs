using IstPlatform.Modelling;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests;

internal static class BundledStudies
{
    public static string[] Names { get; } =
    [
        .. Directory.GetFiles(Repository.Study(""), StudyFiles.Manifest, SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Repository.Study(""), Path.GetDirectoryName(file)!)).Order(StringComparer.Ordinal),
    ];

    public static SmallStudy Load(string name) => new(StudyFolder.Read(Repository.Study(name)).Files!.Contents);
}
