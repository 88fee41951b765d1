using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Outside;

/// <summary>How a user's code is put its questions.</summary>
public enum CodeKind
{
    /// <summary>Started once for each worker; it reads and writes lines of JSON.</summary>
    Program,

    /// <summary>A .NET class.</summary>
    Class,

    /// <summary>Started for each decision; it reads and writes text files.</summary>
    Executable,
}

/// <summary>One file of a user's procedure.</summary>
/// <param name="Path">Within the study.</param>
public sealed record CodeFile(string Path, Digest Hash);

/// <summary>A user's code: what a person allows to run.</summary>
/// <param name="Command">The program and its arguments; for a class, its assembly's path and its name.</param>
/// <param name="Files">In order of path.</param>
public sealed record OutsideCode(CodeKind Kind, string[] Command, CodeFile[] Files)
{
    /// <summary>The file from which an executable reads its question.</summary>
    public string? QuestionFile { get; init; }

    /// <summary>The file to which an executable writes its answer.</summary>
    public string? AnswerFile { get; init; }

    /// <summary>The longest that one decision may take. It changes no number, so it is no part of a key.</summary>
    [JsonIgnore]
    public TimeSpan Patience { get; init; }

    /// <summary>Whether its files go to a shared server with the rest of the study. It is no part of a key.</summary>
    [JsonIgnore]
    public bool IsShared { get; init; }

    public Digest Identity() => Canonical.Hash(this);
}

/// <summary>A procedure that a user wrote, as part of any model's projection record. A <see cref="ProcedureDialogue"/> asks it.</summary>
/// <param name="Settings">A JSON object, with its members in ordinal order.</param>
public sealed record OutsideProcedure(OutsideCode Code, string Settings) : IJsonOnSerializing
{
    // The serializer gives its callbacks no context, and is synchronous.
    [ThreadStatic]
    private static List<OutsideCode>? heard;

    /// <summary>All the code that these computations, and those that they refer to, name.</summary>
    public static IReadOnlyList<OutsideCode> CodeIn(IEnumerable<Computation> computations)
    {
        var (found, seen, pending) = (new List<OutsideCode>(), new HashSet<Digest>(), new Stack<Computation>(computations));
        heard = found;
        try
        {
            while (pending.TryPop(out var next))
            {
                if (seen.Add(next.Key))
                {
                    ComputationParcel.Upstream(next).ForEach(pending.Push);
                }
            }
        }
        finally
        {
            heard = null;
        }

        return [.. found.Distinct().OrderBy(code => code.IsShared).ThenByDescending(code => code.Patience)
            .DistinctBy(code => code.Identity())];
    }

    /// <summary>The numbers among its settings. One within a map is named <c>map.key</c>.</summary>
    public IReadOnlyList<NamedValue> Controls() =>
        [.. Numbers(JsonNode.Parse(Settings)!.AsObject(), "").Select(each => new NamedValue(each.Name, each.Node.GetValue<double>()))];

    /// <summary>The same procedure with one of <see cref="Controls"/> changed, or null if it has no such control.</summary>
    public OutsideProcedure? WithControl(string control, double value)
    {
        var settings = JsonNode.Parse(Settings)!.AsObject();
        var node = Numbers(settings, "").FirstOrDefault(each => each.Name == control).Node;
        if (node is null || !double.IsFinite(value))
        {
            return null;
        }

        node.Parent![node.GetPropertyName()] = value == 0 ? 0 : value;
        return this with { Settings = settings.ToJsonString() };
    }

    void IJsonOnSerializing.OnSerializing() => heard?.Add(Code);

    private static IEnumerable<(string Name, JsonNode Node)> Numbers(JsonObject map, string prefix) =>
        map.SelectMany(entry => entry.Value switch
        {
            JsonObject inner => Numbers(inner, $"{prefix}{entry.Key}."),
            JsonValue number when number.GetValueKind() == JsonValueKind.Number => [(prefix + entry.Key, number)],
            _ => [],
        });
}
