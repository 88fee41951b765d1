using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Studies.Tables.Xlsx;

namespace IstPlatform.Studies.Tables;

/// <summary>Finds the sheets that <c>study.yaml</c> names, and reads each file once.</summary>
internal sealed class SheetCache(StudyFiles files, FaultList faults) : ISheetSource
{
    private readonly Dictionary<string, OrderedDictionary<string, Sheet>?> workbooks = [];
    private readonly OrderedDictionary<string, Sheet?> texts = [];

    /// <summary>The study's <c>workbook</c>, whose sheets can be named as if they were files.</summary>
    public string? MainWorkbook { get; private set; }

    /// <summary>The tables read so far from text files.</summary>
    public IEnumerable<Sheet> TextSheets => texts.Values.OfType<Sheet>();

    public static SheetCache Of(StudyContext context) => (SheetCache)context.Sheets;

    /// <summary>A context for reading the same study again, whose faults stay apart.</summary>
    public static StudyContext Aside(StudyContext study)
    {
        var faults = new FaultList();
        var sheets = new SheetCache(study.Files, faults) { MainWorkbook = Of(study).MainWorkbook };
        return new StudyContext(study.Files, sheets, faults, study.Seed, study.Replicates);
    }

    public void ReadMainWorkbook(Setting setting)
    {
        var file = setting.IfSet?.OneOf("file", [.. files.Contents.Keys]);
        MainWorkbook =
            file is not null && setting.Check(Workbook.IsOne(files.Contents[file]), () => $"{file} is not a workbook") ? file : null;
    }

    public Sheet? Find(Setting name, Setting sheet, string usual)
    {
        var (file, sheetName) = (name.Text(), sheet.IfSet?.Text());
        if (!files.Contents.TryGetValue(file, out var bytes))
        {
            return FindInMainWorkbook(name, file);
        }

        if (!Workbook.IsOne(bytes))
        {
            sheet.Check(sheetName is null, () => $"{file} is not a workbook, so it has no sheets");
            return texts.TryGetValue(file, out var known) ? known : texts[file] = DelimitedText.Read(file, bytes, faults);
        }

        if (SheetsOf(file) is not { } sheets)
        {
            return null;
        }

        var found = sheetName is null && sheets.Count == 1 ? sheets.GetAt(0).Value : Named(sheets, sheetName ?? usual);
        (sheet.IfSet ?? name).Check(found is not null, () => sheetName is null
            ? $"say with 'sheet' which sheet of {file} holds this table (it has: {string.Join(", ", sheets.Keys.Take(20))})"
            : Suggestion.Unknown("sheet", sheetName, sheets.Keys));
        return found;
    }

    private static Sheet? Named(OrderedDictionary<string, Sheet> sheets, string name) => sheets.GetValueOrDefault(name)
        ?? (sheets.Where(each => Labels.Fold(each.Key) == Labels.Fold(name)).ToList() is [var only] ? only.Value : null);

    private Sheet? FindInMainWorkbook(Setting setting, string name)
    {
        if ((MainWorkbook is null ? [] : SheetsOf(MainWorkbook)) is not { } sheets)
        {
            return null;
        }

        var found = Named(sheets, name);
        setting.Check(found is not null, () =>
            Suggestion.Unknown(MainWorkbook is null ? "file" : "file or sheet", name, sheets.Keys.Concat(files.Contents.Keys)));
        return found;
    }

    private OrderedDictionary<string, Sheet>? SheetsOf(string file) =>
        workbooks.TryGetValue(file, out var known) ? known : workbooks[file] = Workbook.Read(file, files.Contents[file], faults);
}
