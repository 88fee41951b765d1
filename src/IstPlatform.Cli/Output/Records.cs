using System.Text.Json.Nodes;

namespace IstPlatform.Cli.Output;

/// <summary>
/// Rows for a program to read, as CSV or as a JSON list of objects. A value is a text, a number, a truth value, a timestamp,
/// an enumeration of the API, a list of those, or null.
/// </summary>
internal sealed record Records(string[] Columns, IEnumerable<object?[]> Rows)
{
    public JsonArray ToJson() => [.. Rows.Select(row => Json.Object(Columns.Zip(row)))];
}
