using System.Globalization;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>An entry of a mixing matrix: numbers, parameters and <c>age</c>, joined by + - * / and brackets.</summary>
/// <remarks>Its text is fully bracketed, so spacing and the spelling of numbers change no key.</remarks>
public abstract record Expression
{
    public const string Age = "age";
    public const int LongestText = 500;
    private const int DeepestNesting = 30;

    /// <summary>The names in it, <see cref="Age"/> included.</summary>
    public IEnumerable<string> Names => this switch
    {
        Name name => [name.Text],
        Operation operation => operation.Left.Names.Concat(operation.Right.Names),
        _ => [],
    };

    public bool IsZero => this is Number { Value: 0 };

    /// <exception cref="FormatException">The text is not an expression; the message says why.</exception>
    public static Expression Parse(string text)
    {
        var at = 0;
        var whole = text.Length <= LongestText ? Sum(0) : throw new FormatException($"it is longer than {LongestText} characters");
        return Peek() == '\0' && at == text.Length ? whole : throw Unexpected("+, -, * or /");

        Expression Sum(int depth) => Chain('+', '-', () => Chain('*', '/', () => Factor(depth)));

        Expression Chain(char one, char other, Func<Expression> operand)
        {
            var left = operand();
            while (Peek() == one || Peek() == other)
            {
                left = new Operation(text[at++], left, operand());
            }

            return left;
        }

        Expression Factor(int depth)
        {
            var (first, start) = (Peek(), at);
            if (depth > DeepestNesting)
            {
                throw new FormatException($"it is nested more than {DeepestNesting} deep");
            }

            if (first is '-' or '(')
            {
                at++;
                var inner = first == '-' ? new Operation('-', new Number(0), Factor(depth + 1)) : Sum(depth + 1);
                at += first == '-' ? 0 : Peek() == ')' ? 1 : throw Unexpected("')'");
                return inner;
            }

            var isNumber = char.IsAsciiDigit(first) || first == '.';
            while (at < text.Length && (char.IsLetterOrDigit(text[at]) || text[at] is '_' or '.'
                || (isNumber && text[at] is '-' or '+' && text[at - 1] is 'e' or 'E')))
            {
                at++;
            }

            var word = at > start ? text[start..at] : throw Unexpected("a number or a name");
            return !isNumber ? new Name(word)
                : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && double.IsFinite(value) ? new Number(value)
                : throw new FormatException($"'{word}' is not a number");
        }

        char Peek()
        {
            while (at < text.Length && char.IsWhiteSpace(text[at]))
            {
                at++;
            }

            return at < text.Length ? text[at] : '\0';
        }

        FormatException Unexpected(string wanted) => new($"expected {wanted} {(at < text.Length ? $"at '{text[at..]}'" : "at its end")}");
    }

    public T Evaluate<T>(Func<string, T> valueOf)
        where T : struct, IReal<T> => this switch
        {
            Number number => number.Value,
            Name name => valueOf(name.Text),
            Operation { Sign: '+' } sum => sum.Left.Evaluate(valueOf) + sum.Right.Evaluate(valueOf),
            Operation { Sign: '-' } difference => difference.Left.Evaluate(valueOf) - difference.Right.Evaluate(valueOf),
            Operation { Sign: '*' } product => product.Left.Evaluate(valueOf) * product.Right.Evaluate(valueOf),
            Operation ratio => ratio.Left.Evaluate(valueOf) / ratio.Right.Evaluate(valueOf),
            _ => throw new InvalidOperationException("An expression is a number, a name or an operation."),
        };

    public sealed override string ToString() => this switch
    {
        Number number => number.Value.ToString("R", CultureInfo.InvariantCulture),
        Operation operation => $"({operation.Left}{operation.Sign}{operation.Right})",
        _ => ((Name)this).Text,
    };

    private sealed record Number(double Value) : Expression;

    private sealed record Name(string Text) : Expression;

    private sealed record Operation(char Sign, Expression Left, Expression Right) : Expression;
}
