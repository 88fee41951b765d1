using System.IO.Compression;

namespace IstPlatform.Ledger.Bundles;

/// <summary>A zip file whose names and sizes have been checked. Safe to read from several threads.</summary>
internal sealed class BundleArchive : IDisposable
{
    /// <summary>Deflate cannot pack more tightly than this, so an entry that says otherwise lies.</summary>
    private const int HighestRatio = 1040;

    /// <summary>EIO. A disk that cannot be read says nothing about the bundle.</summary>
    private const int InputOutputError = 5;

    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> entries = [];

    /// <exception cref="LedgerException">It is no zip file, is damaged or too large, or has a path that leaves its folder.</exception>
    public BundleArchive(Stream file)
    {
        if (file.ReadByte() != 'P' || file.ReadByte() != 'K')
        {
            throw LedgerException.Invalid("bundle", "this is not a bundle: it is not a zip file");
        }

        try
        {
            file.Position = 0;
            zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            var sizes = zip.Entries.Select(
                entry => entry.Length is >= 0 and <= BundleFormat.MostBytes ? entry.Length : BundleFormat.MostBytes);
            BundleFormat.CheckSize(zip.Entries.Count, sizes.DefaultIfEmpty().Max(), Math.Max(file.Length, sizes.Sum()));
            foreach (var entry in zip.Entries)
            {
                Admit(entry, file.Length);
            }
        }
        catch (Exception error) when (IsCorruption(error))
        {
            throw Damaged("the zip file is damaged or incomplete");
        }
    }

    /// <summary>Of the files, and not the folders.</summary>
    public IEnumerable<string> Names => entries.Keys;

    public static LedgerException Damaged(string message) => new(LedgerError.Damaged, message);

    /// <summary>Null where there is no such entry.</summary>
    /// <exception cref="LedgerException">The entry is damaged.</exception>
    public byte[]? Read(string name)
    {
        if (!entries.TryGetValue(name, out var entry))
        {
            return null;
        }

        try
        {
            lock (zip)
            {
                using var content = entry.Open();

                // The length is only a claim, so the buffer grows with what has really been read.
                var bytes = new byte[Math.Min(entry.Length, 1 << 20)];
                content.ReadExactly(bytes);
                for (var read = bytes.Length; read < entry.Length; read = bytes.Length)
                {
                    Array.Resize(ref bytes, (int)Math.Min(entry.Length, 4L * read));
                    content.ReadExactly(bytes.AsSpan(read));
                }

                return content.ReadByte() < 0 ? bytes : throw new InvalidDataException();
            }
        }
        catch (Exception error) when (IsCorruption(error))
        {
            throw Damaged($"{name} has been altered, and cannot be unpacked");
        }
    }

    public void Dispose() => zip.Dispose();

    private static bool IsCorruption(Exception error) =>
        error is InvalidDataException or NotSupportedException or ArgumentException
        || (error is IOException && error.HResult != InputOutputError);

    private static bool StaysInside(string path) => !path.Any(letter => letter is '\\' or ':' || char.IsControl(letter))
        && path.Split('/').All(part => part is not ("" or "." or ".."));

    private void Admit(ZipArchiveEntry entry, long fileLength)
    {
        var isFolder = entry.FullName.EndsWith('/');
        if (!StaysInside(isFolder ? entry.FullName[..^1] : entry.FullName))
        {
            throw Damaged($"the path '{entry.FullName}' leaves the bundle's folder");
        }

        if (entry.CompressedLength < 0 || entry.CompressedLength > fileLength || entry.Length > HighestRatio * entry.CompressedLength)
        {
            throw Damaged($"{entry.FullName} has been altered: its size cannot be true");
        }

        if (!isFolder && !entries.TryAdd(entry.FullName, entry))
        {
            throw Damaged($"{entry.FullName} is in the bundle twice");
        }
    }
}
