using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;

namespace IstPlatform.Reports.Files;

/// <summary>The whole report as one page, which needs no other file.</summary>
internal static class OfflinePage
{
    public static byte[] Of(Outline outline, Section? changes, Section fits, IEnumerable<Markup> trials)
    {
        var data = outline.Data;
        Section[] sections =
        [
            outline.Advice, .. changes is null ? [] : new[] { changes }, .. outline.Notes.UnlessEmpty(),
            .. outline.Performance.UnlessEmpty(), .. outline.Tables.UnlessEmpty(), .. fits.UnlessEmpty(), .. outline.Failures.UnlessEmpty(),
            new("trials", "Trials", [outline.Trials, .. trials.Select(html => new Fragment(html))]),
        ];
        var body = new BlockWriter(new Markup(), AddressesOf(data))
            .Write([.. Warnings.Of(data.Edition), .. Warnings.Of(data, data.Trials, $"#{Outline.FailuresId}"), .. sections]);
        var head = new Markup()
            .Add($"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; font-src data:; ")
            .Add($"img-src data:; script-src {Asset.FontScriptSource}\">");
        return new Page(Wording.Title(data.Edition), data.Edition)
        {
            Head = head,
            Menu = [.. sections.Select(section => new Link(section.Title, $"#{section.Id}"))],
        }.ToBytes(body);
    }

    /// <summary>It is folded on the screen, so that the page opens at once, and is always printed.</summary>
    public static Markup Trial(ReportData data, V1.Trial trial, Section section)
    {
        var html = new Markup()
            .Add($"<details class=\"trial\"><summary><h3>{section.Title}</h3> <span>{Outline.Describe(trial)}</span></summary>");
        html.Add($"<div id=\"{section.Id}\">");
        return new BlockWriter(html, AddressesOf(data)).Write([.. Warnings.Of(data, [trial], null), .. section.Blocks], level: 4)
            .Add($"</div></details>");
    }

    private static Addresses AddressesOf(ReportData data) => new()
    {
        Trial = name => data.Trials.Any(trial => trial.Name == name) ? $"#trial-{data.Slug(name)}" : null,
        Variant = data.StyleOf,
    };
}
