using System.IO.Compression;
using System.Xml;

namespace IstPlatform.Studies.Tables.Xlsx;

/// <summary>A workbook that is whole, but is not read; the message says why.</summary>
internal sealed class WorkbookRefusedException(string cause) : Exception(cause);

/// <summary>The zip archive of a workbook: its XML parts, and the relationships between them. Nothing outside it is opened.</summary>
internal sealed class Package : IDisposable
{
    public const int MostUnpackedBytes = 128 << 20;
    public const int MostParts = 2000;

    private const int DeepestNesting = 50;

    private readonly ZipArchive archive;
    private long unpacked;

    public Package(byte[] bytes)
    {
        Require(bytes[0] == 'P', "it is an old xls workbook, or has a password; save it as xlsx with none");
        archive = new ZipArchive(new MemoryStream(bytes));
        Require(archive.Entries.Count <= MostParts, $"a workbook may have at most {MostParts} parts");
        Require(archive.GetEntry("content.xml") is null, "it is an OpenDocument file; save it as xlsx or CSV");
    }

    public static string TooLarge => $"a workbook may unpack to at most {MostUnpackedBytes >> 20} MiB";

    public static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new WorkbookRefusedException(cause);
        }
    }

    /// <summary>Moves through a part's nodes. The same reader is returned each time.</summary>
    public IEnumerable<XmlReader> Nodes(string part)
    {
        var entry =
            archive.Entries.FirstOrDefault(each => each.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidDataException($"There is no part {part}.");

        // Each reading counts, as many sheets could share one part. A part that understates its size ends where it says.
        Require(entry.Length is >= 0 and <= MostUnpackedBytes && (unpacked += entry.Length) <= MostUnpackedBytes, TooLarge);
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, MaxCharactersInDocument = entry.Length + 1 };
        using var stream = entry.Open();
        using var reader = XmlReader.Create(stream, settings);
        while (reader.Read())
        {
            Require(reader.Depth <= DeepestNesting, "its XML is nested too deeply for a workbook");
            yield return reader;
        }
    }

    public IEnumerable<XmlReader> Elements(string part) => Nodes(part).Where(node => node.NodeType == XmlNodeType.Element);

    /// <summary>The parts to which one refers; the archive itself is the part "".</summary>
    public List<(string? Id, string Kind, string Part)> Related(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        return
        [
            .. Elements($"{folder}_rels/{part[folder.Length..]}.rels").Where(element => element.LocalName == "Relationship")
                .Select(element => (Id: element["Id"], Type: element["Type"] ?? "", Target: element["Target"] ?? ""))
                .Select(each => (each.Id, each.Type.Split('/')[^1], each.Target is ['/', .. var rooted] ? rooted : folder + each.Target)),
        ];
    }

    public void Dispose() => archive.Dispose();
}
