using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace IstPlatform.Reports.Documents;

/// <summary>Builds HTML and SVG. Whatever stands in braces is escaped, so a user's text cannot become markup by oversight.</summary>
public sealed class Markup
{
    private static readonly SearchValues<char> Special = SearchValues.Create("<>&\"'");

    private readonly StringBuilder text = new();

    /// <summary>The template has written itself here by the time that this is called.</summary>
    public Markup Add([InterpolatedStringHandlerArgument("")] Template template) => this;

    /// <summary>Adds markup as it stands. It must hold nothing that a user wrote.</summary>
    public Markup AddTrusted(string markup)
    {
        text.Append(markup);
        return this;
    }

    public Markup Add(Markup other)
    {
        text.Append(other.text);
        return this;
    }

    public override string ToString() => text.ToString();

    [InterpolatedStringHandler]
    public readonly struct Template
    {
        public Template(int literalLength, int formattedCount, Markup target) => (_, _, Target) = (literalLength, formattedCount, target);

        private Markup Target { get; }

        public void AppendLiteral(string markup) => Target.text.Append(markup);

        public void AppendFormatted(string? value)
        {
            var rest = Wording.Printable(value ?? "").AsSpan();
            for (var at = rest.IndexOfAny(Special); at >= 0; at = rest.IndexOfAny(Special))
            {
                Target.text.Append(rest[..at]).Append("&#").Append((int)rest[at]).Append(';');
                rest = rest[(at + 1)..];
            }

            Target.text.Append(rest);
        }

        /// <summary>A length in pixels, to a tenth.</summary>
        public void AppendFormatted(float value)
        {
            var tenths = (int)MathF.Round(value * 10);
            var (whole, tenth) = Math.DivRem(Math.Abs(tenths), 10);
            Target.text.Append(tenths < 0 ? "-" : "").Append(whole);
            if (tenth > 0)
            {
                Target.text.Append('.').Append(tenth);
            }
        }

        public void AppendFormatted(int value, string format) => Target.text.Append(value.ToString(format, CultureInfo.InvariantCulture));

        public void AppendFormatted(int value) => Target.text.Append(value);

        public void AppendFormatted(long value) => Target.text.Append(value);

        public void AppendFormatted(double value, string format) =>
            Target.text.Append(value.ToString(format, CultureInfo.InvariantCulture));
    }
}
