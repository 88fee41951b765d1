using System.IO.Compression;
using IstPlatform.Modelling;
using IstPlatform.Studies.Files;

namespace IstPlatform.Server.Web.Drafting;

/// <summary>A study's folder as it travels: in a zip file, or as the files of an upload.</summary>
internal static class StudyArchive
{
    private const int UnixKind = 0xF000;
    private const int UnixLink = 0xA000;

    public static byte[] Pack(StudyFiles files, string folder)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (path, content) in files.Contents)
            {
                using var entry = archive.CreateEntry($"{folder}/{path}", CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    /// <summary>As <see cref="Gather"/>, for the files in a zip file.</summary>
    public static (StudyFiles? Files, IReadOnlyList<Fault> Faults) Unpack(string name, Stream zip)
    {
        try
        {
            using var archive = new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true);
            var entries = archive.Entries.Select(entry => (Path: entry.FullName.Replace('\\', '/'), Entry: entry))
                .Where(each => !each.Path.EndsWith('/')).ToList();
            var root = RootOf(entries.Select(each => each.Path));
            entries.RemoveAll(each => IsLitter(each.Path, root));
            return entries.Find(each => ((each.Entry.ExternalAttributes >> 16) & UnixKind) == UnixLink).Path is { } link
                ? Refused(link, "it is a link, which could lead out of the study; copy the file in instead")
                : entries.Exists(each => each.Entry.IsEncrypted) ? Refused(name, "it has a password; zip the folder with none")
                : Gather(entries.Select(each => (each.Path, each.Entry.Length, (Func<byte[]>)(() => Read(each.Entry)))));
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            return Refused(name, "it is damaged, or not a zip file; zip the folder again");
        }
    }

    /// <summary>
    /// The folder that holds the outermost study.yaml, less what <see cref="StudyFolder"/> leaves out. The files are null where there
    /// are faults. Nothing is read unless the sizes are within the limits.
    /// </summary>
    public static (StudyFiles? Files, IReadOnlyList<Fault> Faults) Gather(IEnumerable<(string Path, long Length, Func<byte[]> Read)> sent)
    {
        var kept = sent.ToList();
        var root = RootOf(kept.Select(file => file.Path));
        kept.RemoveAll(file => IsLitter(file.Path, root));
        if (kept.Count > StudyFiles.MostFiles || kept.Sum(file => (double)(ulong)file.Length) > StudyFiles.MostBytes)
        {
            return (null, [StudyFiles.TooLarge]);
        }

        if (kept.Find(file => !file.Path.StartsWith(root, StringComparison.Ordinal)).Path is { } stray)
        {
            return Refused(stray, $"it lies outside {root}, which holds the study; send that folder alone");
        }

        if (kept.CountBy(file => file.Path).FirstOrDefault(path => path.Value > 1).Key is { } twice)
        {
            return Refused(twice, "it was sent twice");
        }

        var files = new StudyFiles(kept.Select(file => KeyValuePair.Create(file.Path[root.Length..], file.Read())));
        return files.Faults().ToList() is [_, ..] faults ? (null, faults) : (files, []);
    }

    private static (StudyFiles?, IReadOnlyList<Fault>) Refused(string file, string cause) => (null, [new Fault(file, 0, cause)]);

    /// <summary>The folder of the outermost study.yaml, with its last slash. A hidden one is taken only where there is no other.</summary>
    private static string RootOf(IEnumerable<string> paths) => paths.Where(path => path.Split('/')[^1] == StudyFiles.Manifest)
        .MinBy(path => (IsLitter(path, root: ""), path.Length))?[..^StudyFiles.Manifest.Length] ?? "";

    /// <summary>The study's own folder may have any name, as on a disk. A path that climbs is not hidden, and is refused later.</summary>
    private static bool IsLitter(string path, string root) =>
        (path.StartsWith(root, StringComparison.Ordinal) ? path[root.Length..] : path).Split('/')
            .Any(part => part is "__MACOSX" || (part is not ("" or "." or "..") && StudyFolder.IsLitter(part)));

    /// <summary>The library checks neither an entry's length nor its checksum.</summary>
    private static byte[] Read(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var bytes = new byte[entry.Length];
        content.ReadExactly(bytes);
        return System.IO.Hashing.Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException();
    }
}
