using Google.Protobuf;

namespace IstPlatform.Client.V1;

public sealed partial class StudyFile
{
    /// <summary>Every file of a study's folder, leaving out links, and files and folders whose names start with a dot.</summary>
    public static List<StudyFile> ReadFolder(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        return
        [
            .. Directory.EnumerateFiles(folder, "*", options)
                .Select(file => (File: file,
                    Parts: System.IO.Path.GetRelativePath(folder, file).Split(System.IO.Path.DirectorySeparatorChar)))
                .Where(each => !each.Parts.Any(part => part.StartsWith('.')))
                .Select(each =>
                    new StudyFile { Path = string.Join('/', each.Parts), Content = ByteString.CopyFrom(File.ReadAllBytes(each.File)) }),
        ];
    }
}
