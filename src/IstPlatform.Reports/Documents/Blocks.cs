namespace IstPlatform.Reports.Documents;

/// <summary>A part of a report. The file and the web pages are made of the same blocks.</summary>
public abstract record Block;

/// <param name="Id">Its anchor; empty for none.</param>
public sealed record Section(string Id, string Title, IReadOnlyList<Block> Blocks) : Block
{
    /// <summary>This one, or none if it holds nothing.</summary>
    public IEnumerable<Section> UnlessEmpty() => Blocks.Count > 0 ? [this] : [];

    public IEnumerable<T> All<T>() => Blocks.SelectMany(block => block is Section inner ? inner.All<T>() : block is T found ? [found] : []);
}

/// <summary>Blocks that are shown on request.</summary>
public sealed record Folded(string Summary, IReadOnlyList<Block> Blocks) : Block;

public sealed record Paragraph(string Text) : Block;

public sealed record Bullets(IReadOnlyList<string> Items) : Block;

/// <summary>Something that no reader may miss.</summary>
/// <param name="Link">Leads to the details.</param>
public sealed record Alert(string Heading, string Text, Link? Link = null) : Block;

public sealed record Link(string Text, string Address);

public sealed record Links(IReadOnlyList<Link> Items) : Block;

/// <summary>Named values.</summary>
public sealed record Facts(IReadOnlyList<(string Name, Cell Value)> Items) : Block;

/// <summary>What only a web page has, such as a form.</summary>
public sealed record Fragment(Markup Markup) : Block;
