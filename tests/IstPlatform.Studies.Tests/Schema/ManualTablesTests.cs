using System.Text.RegularExpressions;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Settings;
using IstPlatform.Studies.Schema;

namespace IstPlatform.Studies.Tests.Schema;

/// <summary>
/// A table of settings in the manual stands between <c>&lt;!-- settings: PATHS --&gt;</c> and <c>&lt;!-- end --&gt;</c>. Each row goes to
/// the table with the longest path that it starts with. A path that ends in a point is left out of the rows' names.
/// </summary>
public sealed partial class ManualTablesTests
{
    [Theory]
    [InlineData("whale-settings.md", "whale")]
    [InlineData("tuna-settings.md", "tuna")]
    [InlineData("msyr-model.md", "msyr")]
    [InlineData("dispersal.md", "dispersal")]
    public void AModelsPageListsItsSettings(string page, string model) =>
        AssertCurrent(page, SettingsTable.Of(ModelCatalog.Bundled.Find(model)!).Where(row => !IsOfOwnProcedure(row)));

    [Fact]
    public void TheStudyFormatListsWhatAllModelsShare() => AssertCurrent("study-format.md", Shared().Where(row => !IsOfQuestion(row)));

    [Fact]
    public void ThePageOnQuestionsListsTheirKeys() => AssertCurrent("questions.md", Shared().Where(IsOfQuestion));

    [Fact]
    public void ThePageOnProceduresListsTheirKeys() => AssertCurrent("procedures.md",
        SettingsTable.Of(ModelCatalog.Bundled.Find("tuna")!).Where(IsOfOwnProcedure).Skip(1).Select(Formless));

    /// <summary>Those rows are the same in every model, and have their own page.</summary>
    private static bool IsOfOwnProcedure(SettingRow row) => row.Form == OutsideReader.Settings.Key
        && (row.Declaration.Type != SettingType.Form || row.Values.Length == 0);

    private static IEnumerable<SettingRow> Shared() =>
        SettingsTable.OfAnyStudy().Where(row => row.Declaration.Type != SettingType.Form).Select(Formless);

    private static bool IsOfQuestion(SettingRow row) =>
        row.Setting.Split('.') is ["statistics" or "reference_sets" or "objectives", _, _, ..];

    private static SettingRow Formless(SettingRow row) => row with { Form = null };

    private static void AssertCurrent(string page, IEnumerable<SettingRow> rows)
    {
        var file = Path.Combine(Repository.Root, "docs", page);
        var text = File.ReadAllText(file).ReplaceLineEndings("\n");
        var paths = Block().Matches(text).SelectMany(PathsOf).ToList();
        var placed = rows.Select(row => (Row: row, Path: paths.Where(path => IsUnder(row, path)).MaxBy(path => path.Length))).ToList();

        Assert.Empty(placed.Where(each => each.Path is null).Select(each => $"{page} has no table for {each.Row.Setting}"));
        Assert.Empty(paths.Except(placed.Select(each => each.Path)));
        GeneratedFile.AssertCurrent(file, Block().Replace(text, block =>
            $"<!-- settings: {block.Groups[1]} -->\n{Markdown([.. placed.Where(each => PathsOf(block).Contains(each.Path))
                .Select(each => each.Row)], PathsOf(block)[0])}\n<!-- end -->"));
    }

    private static string[] PathsOf(Match block) => block.Groups[1].Value.Split(' ');

    private static bool IsUnder(SettingRow row, string path) => path == "*" || (path.EndsWith('.')
        ? NameOf(row).StartsWith(path, StringComparison.Ordinal)
        : $"{row.Setting}.".StartsWith($"{path}.", StringComparison.Ordinal));

    /// <summary>A form stands among the keys of its map.</summary>
    private static string NameOf(SettingRow row) => row.Declaration.Type == SettingType.Form ? $"{row.Setting}." : row.Setting;

    private static string Markdown(List<SettingRow> rows, string firstPath)
    {
        var lines = rows.Select(row =>
        {
            var name = firstPath.EndsWith('.') && IsUnder(row, firstPath) ? NameOf(row)[firstPath.Length..] : NameOf(row);
            var (key, form) = (name.Length > 0 ? $"`{name.TrimEnd('.')}`" : "", $"**{row.Form}**");
            string?[] cells =
            [
                row.Declaration.Type != SettingType.Form ? (row.Form is null ? key : $"↳ {key}")
                    : key.Length > 0 ? $"{key} as {form}" : form,
                row.Values, row.Unit, row.Default, row.Meaning,
            ];
            return $"|{string.Concat(cells.Select(cell => string.IsNullOrEmpty(cell) ? " |" : $" {cell} |"))}\n";
        });
        return $"\n| Setting | Values | Unit | Default | Meaning |\n|---|---|---|---|---|\n{string.Concat(lines)}";
    }

    [GeneratedRegex("<!-- settings: (.*?) -->\n.*?<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Block();
}
