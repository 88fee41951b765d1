using System.Text.Json;

namespace IstPlatform.Ledger.Audit;

/// <summary>How far apart two outputs of a step are, whatever their type.</summary>
/// <param name="Largest">The largest absolute difference between two numbers in the same place.</param>
/// <param name="LargestRelative">The largest |a - b| / max(|a|, |b|).</param>
/// <param name="Where">The place of that one, with its two values; null if no two numbers differ.</param>
/// <param name="Others">How many values are texts that differ, or exist on one side only.</param>
public sealed record Discrepancy(double Largest, double LargestRelative, string? Where, int Others)
{
    public static Discrepancy None { get; } = new(0, 0, null, 0);

    public static Discrepancy Between(byte[] recorded, byte[] recomputed)
    {
        using JsonDocument before = JsonDocument.Parse(recorded), after = JsonDocument.Parse(recomputed);
        var (was, now) = (Flattened(before.RootElement), Flattened(after.RootElement));
        var found = None with { Others = now.Keys.Count(path => !was.ContainsKey(path)) };
        foreach (var (path, one) in was)
        {
            var other = now.GetValueOrDefault(path);
            if (one.ValueKind == JsonValueKind.Number && other.ValueKind == JsonValueKind.Number)
            {
                found = found.With(path, one.GetDouble(), other.GetDouble());
            }
            else if (other.ValueKind == JsonValueKind.Undefined || !JsonElement.DeepEquals(one, other))
            {
                found = found with { Others = found.Others + 1 };
            }
        }

        return found;
    }

    public override string ToString()
    {
        var numbers = Where is null
            ? "no number that both have differs"
            : FormattableString.Invariant($"the largest relative difference is {LargestRelative:G3}, in {Where}");
        return Others == 0 ? numbers : $"{numbers}; {Others} other values differ or exist on one side only";
    }

    private static Dictionary<string, JsonElement> Flattened(JsonElement root)
    {
        var values = new Dictionary<string, JsonElement>();
        Add("", root);
        return values;

        void Add(string path, JsonElement value)
        {
            if (value.ValueKind == JsonValueKind.Object)
            {
                value.EnumerateObject().ToList().ForEach(member => Add($"{path} {member.Name}".TrimStart(), member.Value));
            }
            else if (value.ValueKind == JsonValueKind.Array)
            {
                // Items are matched by what they are about, so that one more statistic does not shift all the rest.
                foreach (var alike in value.EnumerateArray().GroupBy(LabelOf))
                {
                    foreach (var (index, item) in alike.Index())
                    {
                        Add($"{path} [{alike.Key}{(index == 0 && alike.Key.Length > 0 ? "" : $"#{index + 1}")}]", item);
                    }
                }
            }
            else if (!IsDigest(value))
            {
                values[path] = value;
            }
        }
    }

    private static string LabelOf(JsonElement item) =>
        item.ValueKind != JsonValueKind.Object ? "" : string.Join(", ", item.EnumerateObject()
            .Where(member => member.Name is "name" or "statistic" or "item" or "scope" or "stock" or "area" or "year")
            .Select(member => member.Value.ToString()));

    private static bool IsDigest(JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.GetString() is { Length: 64 } text && text.All(char.IsAsciiHexDigitLower);

    private Discrepancy With(string path, double was, double now)
    {
        var gap = Math.Abs(now - was);
        var relative = gap == 0 ? 0 : gap / Math.Max(Math.Abs(was), Math.Abs(now));
        var widened = this with { Largest = Math.Max(Largest, gap) };
        var where = FormattableString.Invariant($"{path}: recorded {was:R}, recomputed {now:R}");
        return relative > LargestRelative ? widened with { LargestRelative = relative, Where = where } : widened;
    }
}
