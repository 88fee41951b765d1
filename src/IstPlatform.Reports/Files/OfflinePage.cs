using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Exploring;
using IstPlatform.Reports.Sections;
using IstPlatform.Reports.Summarising;

namespace IstPlatform.Reports.Files;

/// <summary>The whole report as one page, which needs no other file.</summary>
internal static class OfflinePage
{
    private static readonly Paragraph BriefTrials = new(
        "This is a brief report. A trial is unpacked when it is opened, and is printed only after that. ist report --full adds each "
        + "trial's plots as files, and statistics.csv, trajectories.csv and fitted.csv.");

    /// <param name="replicates">Of all the trials.</param>
    public static byte[] Of(Outline outline, Section? changes, Section fits, IEnumerable<Markup> trials,
        ReplicateParts replicates, bool isBrief)
    {
        var (data, explorer) = (outline.Data, outline.Explorer);
        var parts = explorer.Names.Select(name => KeyValuePair.Create(name, explorer.Part(name)!));
        Section?[] all =
        [
            outline.Advice, changes, outline.Notes,
            explorer.IsEmpty ? null : ExplorerSection.Of(parts.Concat(replicates.Pack()), $"#trial-{ExplorerSection.Hole}"),
            outline.Performance, outline.Tables, fits, outline.Failures,
            new("trials", "Trials",
                [outline.Trials, .. isBrief ? new[] { BriefTrials } : [], .. trials.Select(html => new Fragment(html))]),
        ];
        var sections = all.SelectMany(section => section?.UnlessEmpty() ?? []).ToList();
        var body = new BlockWriter(new Markup(), AddressesOf(data))
            .Write([.. EditionNotes.Alerts(data.Edition), .. Warnings.Of(data, data.Trials, $"#{Outline.FailuresId}"), .. sections]);
        return new Page(Wording.Title(data.Edition), data.Edition)
        {
            Head = Policy(Asset.SourceOf(Asset.ExplorerScript)).Add($"<script type=\"module\">")
                .AddTrusted(Asset.ExplorerScript).Add($"</script>"),
            Menu = [.. sections.Select(section => new Link(section.Title, $"#{section.Id}"))],
        }.ToBytes(body);
    }

    /// <summary>A file of its own, because it prints on other paper.</summary>
    public static byte[] Summary(ReportData data, V1.RevisionDiff? sinceAdoption) =>
        new Page(Wording.Title(data.Edition), data.Edition) { Head = Policy(""), Subject = SummarySheets.Title }
            .ToBytes(new BlockWriter(new Markup(), new Addresses { Variant = data.StyleOf }).Write(SummarySheets.Of(data, sinceAdoption)));

    /// <summary>It is folded on the screen, so that the page opens at once. Unless it is packed, it is always printed.</summary>
    public static Markup Trial(ReportData data, V1.Trial trial, Section section, bool isPacked)
    {
        var content = new BlockWriter(new Markup(), AddressesOf(data))
            .Write([.. Warnings.Of(data, [trial], null), .. section.Blocks], level: 4);
        var html = new Markup()
            .Add($"<details class=\"trial\"><summary><h3>{section.Title}</h3> <span>{Outline.Describe(trial)}</span></summary>")
            .Add($"<div id=\"{section.Id}\">");
        _ = isPacked
            ? html.Add($"<template>").AddTrusted(Convert.ToBase64String(Packed.Text(content.ToString()))).Add($"</template>")
            : html.Add(content);
        return html.Add($"</div></details>");
    }

    /// <param name="script">One that may run beside the font's.</param>
    private static Markup Policy(string script) => new Markup()
        .Add($"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; font-src data:; ")
        .Add($"img-src data:; script-src {Asset.FontScriptSource} {script}\">");

    private static Addresses AddressesOf(ReportData data) => new()
    {
        Trial = name => data.Trials.Any(trial => trial.Name == name) ? $"#trial-{data.Slug(name)}" : null,
        Variant = data.StyleOf,
    };
}
