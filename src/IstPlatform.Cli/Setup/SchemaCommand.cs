using System.CommandLine;
using System.Text;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Studies;
using IstPlatform.Modelling;
using IstPlatform.Studies.Schema;

namespace IstPlatform.Cli.Setup;

internal sealed class SchemaCommand : IstCommand
{
    private readonly Option<string> model;
    private readonly Option<bool> settings;

    public SchemaCommand()
        : base("schema", "Print the JSON Schema of study.yaml, for an editor, or list a model's settings.")
    {
        model = AddOption(new Option<string>("--model") { Description = "Cover only this model.", HelpName = "NAME" });
        settings = AddOption(new Option<bool>("--settings")
        {
            Description = "List the settings of --model with their values, defaults, units and meanings. "
                + "With no model, list the settings that every study has.",
        });
    }

    public override IReadOnlyList<string> Examples =>
        ["ist schema > study.schema.json", "ist schema --model whale --settings", "ist schema --model tuna --settings --format csv"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var models = StudySource.Reader.Models;
        var chosen = call.Value(model) is not { } name ? null : models.Find(name)
            ?? throw CommandException.BadInput($"--model: {Suggestion.Unknown("model", name, models.All.Select(each => each.Name))}.");
        if (call.Value(settings))
        {
            List(call.Out, chosen is null ? SettingsTable.OfAnyStudy() : SettingsTable.Of(chosen));
            return ExitCode.Done;
        }

        await using var output = Console.OpenStandardOutput();
        await output.WriteAsync(Encoding.UTF8.GetBytes(StudySchema.Write(chosen is null ? models.All : [chosen])), call.Cancellation);
        return ExitCode.Done;
    }

    private static void List(Printer output, IReadOnlyList<SettingRow> rows)
    {
        var records = new Records(
            ["setting", "form", "values", "default", "unit", "meaning"],
            rows.Select(row => new object?[] { row.Setting, row.Form, Bare(row.Values), Bare(row.Default), row.Unit, row.Meaning }));
        output.Answer(() => rows.ToList().ForEach(row => Print(output, row)), () => records, records.ToJson);
    }

    /// <summary>A meaning is too long for a column, so each setting is a short block.</summary>
    private static void Print(Printer output, SettingRow row)
    {
        output.Heading(row.Form is null ? row.Setting : $"{row.Setting} ({row.Form})");
        output.Paragraph(row.Meaning, "  ");
        foreach (var (lead, text) in new[] { ("  Values:  ", row.Values), ("  Unit:    ", row.Unit), ("  Default: ", row.Default) })
        {
            if (Bare(text) is { } plain)
            {
                output.Paragraph(plain, lead);
            }
        }
    }

    private static string? Bare(string? words) => string.IsNullOrEmpty(words) ? null : words.Replace("`", "", StringComparison.Ordinal);
}
