namespace IstPlatform.Studies.Tables;

/// <summary>The cells of a file as trimmed text, before any row is known to be its header. Empty rows are left out.</summary>
/// <param name="DecimalComma">Whether its numbers have a decimal comma; null where no cell shows which mark it uses.</param>
internal sealed record Sheet(string File, IReadOnlyList<SheetRow> Rows, bool? DecimalComma);

internal sealed record SheetRow(int Line, string[] Cells);
