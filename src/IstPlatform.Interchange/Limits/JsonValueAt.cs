using System.Text;
using System.Text.Json;

namespace IstPlatform.Interchange.Limits;

/// <summary>A JSON value that knows the line on which it starts, so that a fault can name it.</summary>
/// <param name="Name">Its key, if it is a field of an object.</param>
/// <param name="Text">A string's content, or a number or truth value as it was written.</param>
/// <param name="Children">A list's items or an object's fields, repeated keys included.</param>
internal sealed record JsonValueAt(string Name, int Line, JsonTokenType Kind, string Text, List<JsonValueAt> Children)
{
    public const int MostValues = 1_000_000;

    /// <summary>Comments and a comma after the last item are allowed.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    /// <exception cref="InvalidDataException">It holds too many values.</exception>
    public static JsonValueAt Parse(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes,
            new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        var document = new JsonValueAt("", 1, JsonTokenType.None, "", []);
        var open = new Stack<JsonValueAt>([document]);
        var (line, counted, name, values) = (1, 0, "", 0);
        while (reader.Read())
        {
            line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
            switch (reader.TokenType)
            {
                case JsonTokenType.PropertyName:
                    name = StringAt(ref reader);
                    break;
                case JsonTokenType.EndObject or JsonTokenType.EndArray:
                    open.Pop();
                    break;
                case var _ when ++values > MostValues:
                    throw new InvalidDataException($"a file of cases may hold at most {MostValues} values");
                case var kind:
                    var content = kind == JsonTokenType.String ? StringAt(ref reader) : Encoding.UTF8.GetString(reader.ValueSpan);
                    var value = new JsonValueAt(name, line, kind, content, []);
                    open.Peek().Children.Add(value);
                    name = "";
                    if (kind is JsonTokenType.StartObject or JsonTokenType.StartArray)
                    {
                        open.Push(value);
                    }

                    break;
            }
        }

        return document.Children.Count == 1 ? document.Children[0] : throw new JsonException("It holds no value.");
    }

    /// <summary>A field. One that is null counts as absent.</summary>
    public JsonValueAt? Field(string name) => Children.Find(child => child.Name == name && child.Kind != JsonTokenType.Null);

    /// <summary>The value at a path such as <c>surveys[2].cv</c>, or else the nearest one above it.</summary>
    public JsonValueAt Nearest(string path)
    {
        var found = this;
        foreach (var part in path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            if ((int.TryParse(part, out var index) ? found.Children.ElementAtOrDefault(index) : found.Field(part)) is not { } next)
            {
                break;
            }

            found = next;
        }

        return found;
    }

    public override string ToString() => Kind switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => "a list",
        JsonTokenType.String => $"the text \"{Text}\"",
        _ => Text,
    };

    private static string StringAt(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            return Encoding.UTF8.GetString(reader.ValueSpan); // Half a surrogate pair stays as it was written.
        }
    }
}
