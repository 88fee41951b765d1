using System.Text.RegularExpressions;

namespace IstPlatform.Server.Api;

/// <summary>The comments of the protos, which compiled descriptors lack.</summary>
internal static partial class ProtoComments
{
    /// <summary>By the full name of the message, service, field or method that each stands above.</summary>
    public static Dictionary<string, string> Read()
    {
        var (assembly, comments) = (typeof(ProtoComments).Assembly, new Dictionary<string, string>());
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.EndsWith(".proto", StringComparison.Ordinal)))
        {
            using var proto = new StreamReader(assembly.GetManifestResourceStream(name)!);
            var parent = "";
            foreach (var declared in Declaration().Matches(proto.ReadToEnd()).Select(match => match.Groups))
            {
                parent = declared["type"].Success ? $"ist.v1.{declared["type"]}" : parent;
                if (declared["comment"].Success)
                {
                    comments[declared["member"].Success ? $"{parent}.{declared["member"]}" : parent] = string.Join(
                        ' ', declared["comment"].Captures);
                }
            }
        }

        return comments;
    }

    [GeneratedRegex(
        @"^(?: *// (?<comment>.*)\n)*(?:(?:message|service|enum) (?<type>\w+)| +rpc (?<member>\w+)| +(?:[\w.]+ )+(?<member>\w+) = \d+;)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
