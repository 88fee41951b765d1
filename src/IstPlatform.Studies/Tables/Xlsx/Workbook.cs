using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Studies.Tables.Xlsx;

/// <summary>
/// Reads the stored values of an xlsx workbook. No formula is worked out. Libraries either load a whole workbook before any limit can
/// apply, or read an error and a formula with no stored value as an empty cell, which hides the cause of a fault.
/// </summary>
internal static partial class Workbook
{
    /// <summary>By its content, so that a wrong extension does no harm: a zip archive, or the older compound file.</summary>
    public static bool IsOne(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheets that hold anything, by name. Null, with a fault, where the file cannot be read.</summary>
    public static OrderedDictionary<string, Sheet>? Read(string file, byte[] bytes, FaultList faults)
    {
        try
        {
            using var package = new Package(bytes);
            return ReadSheets(file, package);
        }
        catch (WorkbookRefusedException refusal)
        {
            faults.Add(file, 0, refusal.Message);
        }
        catch (Exception error) when (error is InvalidDataException or XmlException or IOException or FormatException or OverflowException
            or NotSupportedException or ArgumentException)
        {
            faults.Add(file, 0, "it is damaged, or not an xlsx workbook; open it and save it as xlsx or CSV");
        }

        return null;
    }

    private static OrderedDictionary<string, Sheet> ReadSheets(string file, Package package)
    {
        var main = package.Related("").Find(each => each.Kind == "officeDocument").Part ?? throw new InvalidDataException();
        var parts = package.Related(main);
        var (listed, is1904) = ReadContents(package, main);
        var reader = new WorksheetReader(
            parts.Find(each => each.Kind == "sharedStrings").Part is { } strings ? ReadStrings(package, strings) : [],
            parts.Find(each => each.Kind == "styles").Part is { } styles ? ReadDateStyles(package, styles) : [],
            is1904);
        var worksheets = parts.Where(each => each.Kind == "worksheet").ToLookup(each => each.Id, each => each.Part);
        var sheets = new OrderedDictionary<string, Sheet>();
        foreach (var (name, id) in listed.Where(each => worksheets.Contains(each.Id)))
        {
            if (reader.Read(name, package.Nodes(worksheets[id].First())) is [_, ..] rows)
            {
                sheets.Add(name, new Sheet($"{file}[{name}]", rows, SheetSource.Workbook));
            }
        }

        Package.Require(sheets.Count > 0, "it has no sheet that holds anything");
        return sheets;
    }

    private static (List<(string Name, string? Id)> Sheets, bool Is1904) ReadContents(Package package, string part)
    {
        var (sheets, is1904) = (new List<(string, string?)>(), false);
        foreach (var element in package.Elements(part))
        {
            is1904 |= element.LocalName == "workbookPr" && element["date1904"] is "1" or "true";
            if (element.LocalName == "sheet")
            {
                var id = element["id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"]
                    ?? element["id", "http://purl.oclc.org/ooxml/officeDocument/relationships"];
                sheets.Add((element["name"] ?? "", id));
                Package.Require(sheets.Count <= Package.MostParts, $"a workbook may have at most {Package.MostParts} parts");
            }
        }

        return (sheets, is1904);
    }

    private static List<string> ReadStrings(Package package, string part)
    {
        var (strings, text) = (new List<string>(), new CellText());
        foreach (var node in package.Nodes(part))
        {
            text.Follow(node);
            if (node.LocalName == "si" && (node.NodeType == XmlNodeType.EndElement || node.IsEmptyElement))
            {
                strings.Add(text.Take());
                Package.Require(strings.Count <= Sheet.MostCells, $"a file may have at most {Sheet.MostCells} cells");
            }
        }

        return strings;
    }

    /// <summary>For each cell style, whether it shows a number as a date.</summary>
    private static List<bool> ReadDateStyles(Package package, string part)
    {
        var (custom, styles, section) = (new Dictionary<int, bool>(), new List<bool>(), "");
        foreach (var element in package.Elements(part))
        {
            section = element.Depth == 1 ? element.LocalName : section;
            var id = int.Parse(element["numFmtId"] ?? "0", CultureInfo.InvariantCulture);
            if ((section, element.LocalName) is ("numFmts", "numFmt"))
            {
                custom[id] = Literal().Replace(element["formatCode"] ?? "", "").Any("dmyDMY".Contains);
            }
            else if ((section, element.LocalName) is ("cellXfs", "xf"))
            {
                styles.Add(
                    custom.GetValueOrDefault(id, id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58)));
            }
        }

        return styles;
    }

    /// <summary>The parts of a number format that are shown as they are, or name a colour or a locale.</summary>
    [GeneratedRegex("""("[^"]*"|\[[^\]]*\]|[\\_*].|Standard)""", RegexOptions.NonBacktracking)]
    private static partial Regex Literal();
}
