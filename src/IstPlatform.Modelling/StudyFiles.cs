using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling;

/// <summary>The files of a study, byte for byte, by their paths within its folder. A path has '/' between its parts.</summary>
public sealed class StudyFiles
{
    public const string Manifest = "study.yaml";
    internal const int MostFiles = 1000;
    internal const long MostBytes = 64 << 20;

    /// <summary>Takes files as they are; <see cref="Faults"/> says whether they may be used.</summary>
    public StudyFiles(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var sorted = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        foreach (var (path, content) in files)
        {
            sorted[path] = content;
        }

        Contents = sorted;
    }

    public IReadOnlyDictionary<string, byte[]> Contents { get; }

    /// <summary>The hash of every path and its content's hash.</summary>
    internal Digest Digest => Canonical.Hash(Contents.Select(file => new[] { file.Key, Digest.Of(file.Value).ToString() }).ToArray());

    /// <summary>Whether a path stays inside a folder on every operating system, and names no hidden file.</summary>
    internal static bool IsSafePath(string path) => path.Length is > 0 and <= 255
        && !path.Any(letter => letter is '\\' or ':' || char.IsControl(letter))
        && path.Split('/').All(part => part.Length > 0 && part[0] != '.');

    internal IEnumerable<Fault> Faults()
    {
        if (!Contents.ContainsKey(Manifest))
        {
            yield return new Fault(Manifest, 0, "no such file; a study is a folder that holds a study.yaml");
        }

        if (Contents.Count > MostFiles || Contents.Values.Sum(content => (long)content.Length) > MostBytes)
        {
            yield return TooLarge;
        }

        foreach (var path in Contents.Keys.Where(path => !IsSafePath(path)))
        {
            yield return new Fault(path, 0, "a file's path must stay inside the study, have at most 255 characters "
                + "and hold no '\\' or ':', and no part of it may start with '.'");
        }
    }

    internal static Fault TooLarge => new(Manifest, 0, $"a study may hold at most {MostFiles} files and {MostBytes >> 20} MiB");
}
