using System.Text;
using System.Xml;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Studies.Tables.Xlsx;

/// <summary>Gathers a cell's value or the runs of a text, less their phonetic guides.</summary>
internal sealed class CellText
{
    private readonly StringBuilder text = new();
    private readonly char[] piece = new char[1024];
    private bool isInValue;
    private bool isInGuide;

    public void Follow(XmlReader node)
    {
        if (node.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
        {
            var opens = node.NodeType == XmlNodeType.Element && !node.IsEmptyElement;
            isInValue = opens && node.LocalName is "t" or "v";
            isInGuide = node.LocalName == "rPh" ? opens : isInGuide;
        }
        else if (isInValue && !isInGuide && node.NodeType != XmlNodeType.Comment)
        {
            Append(node);
        }
    }

    public string Take()
    {
        var taken = text.Replace("_x000D_", "").ToString().Trim();
        text.Clear();
        return taken;
    }

    /// <summary>In pieces, so that a vast text is refused before it is held.</summary>
    private void Append(XmlReader node)
    {
        for (int count; (count = node.ReadValueChunk(piece, 0, piece.Length)) > 0;)
        {
            text.Append(piece, 0, count);
            if (Sheet.Excess(0, 0, text.Length) is { } excess)
            {
                throw new WorkbookRefusedException(excess);
            }
        }
    }
}
