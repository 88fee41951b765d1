using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Events;

/// <summary>The ids of streams, which are also the keys of their grains. Each starts with its review's id.</summary>
public static class Streams
{
    private const int ReviewIdLength = 32;

    public static string NewReviewId() => Guid.NewGuid().ToString("N");

    public static bool IsReviewId(string text) => text.Length == ReviewIdLength && text.All(char.IsAsciiHexDigitLower);

    public static string ReviewOf(string stream) => stream[..ReviewIdLength];

    /// <summary>A stream's id without its review's, such as <c>trial/Br01</c>.</summary>
    public static string WithinReview(string stream) => stream.Length > ReviewIdLength ? stream[(ReviewIdLength + 1)..] : stream;

    public static string Review(string review) => $"{review}/review";

    public static string Trial(string review, string name) => $"{review}/trial/{Uri.EscapeDataString(name)}";

    public static string Replicate(string review, Conditioning conditioning, int replicate) =>
        Replicate(review, conditioning.Key, replicate);

    /// <summary>From the conditioning's key alone, which needs no model.</summary>
    public static string Replicate(string review, Digest conditioning, int replicate) =>
        $"{review}/replicate/{Canonical.Hash(new Member(conditioning, replicate))}";

    public static string Run(string review, Digest projection) => $"{review}/run/{projection}";

    public static string Step(string review, Digest step) => $"{review}/step/{step}";

    /// <summary>Lies outside <see cref="Range"/>, and so in no bundle and in no seal's list of heads.</summary>
    public static string Custody(string review) => $"{review}.custody";

    /// <summary>Every stream of a review sorts at or after the first of these and before the second.</summary>
    public static (string From, string To) Range(string review) => ($"{review}/", $"{review}0");

    /// <summary>As <see cref="Range"/>, for the streams of its replicates alone.</summary>
    public static (string From, string To) Replicates(string review) => ($"{review}/replicate/", $"{review}/replicate0");

    /// <summary>As <see cref="Replicated.KeyOf"/> hashes it.</summary>
    private sealed record Member(Digest Of, int Replicate);
}
