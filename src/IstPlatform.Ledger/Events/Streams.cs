using IstPlatform.Models.Graph;

namespace IstPlatform.Ledger.Events;

/// <summary>The ids of streams, which are also the keys of their grains. Each starts with its review's id.</summary>
public static class Streams
{
    private const int ReviewIdLength = 32;

    public static string NewReviewId() => Guid.NewGuid().ToString("N");

    public static bool IsReviewId(string text) => text.Length == ReviewIdLength && text.All(char.IsAsciiHexDigitLower);

    public static string ReviewOf(string stream) => stream[..ReviewIdLength];

    public static string Review(string review) => $"{review}/review";

    public static string Trial(string review, string name) => $"{review}/trial/{Uri.EscapeDataString(name)}";

    public static string Replicate(string review, Conditioning conditioning, int replicate) => $"{review}/replicate/{conditioning.KeyOf(replicate)}";

    public static string Run(string review, Digest projection) => $"{review}/run/{projection}";

    public static string Step(string review, Digest step) => $"{review}/step/{step}";

    /// <summary>Lies outside <see cref="Range"/>, and so in no seal or bundle.</summary>
    public static string Custody(string review) => $"{review}.custody";

    /// <summary>Every stream of a review sorts at or after the first of these and before the second.</summary>
    public static (string From, string To) Range(string review) => ($"{review}/", $"{review}0");
}
