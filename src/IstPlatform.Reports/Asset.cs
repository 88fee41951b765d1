using System.Security.Cryptography;
using System.Text;

namespace IstPlatform.Reports;

/// <summary>The fonts, style and script that are built in, so that a page loads nothing from elsewhere.</summary>
public static class Asset
{
    /// <summary>CSS that carries the typeface, for a machine with no fonts.</summary>
    public static string FontFaces => field ??= FontFace("Regular", 400) + FontFace("Bold", 700);

    public static string Style => field ??= FontFaces + Encoding.UTF8.GetString(Bytes("report.css"));

    public static string Script => field ??= Encoding.UTF8.GetString(Bytes("live.js"));

    /// <summary>Lets a content security policy admit <see cref="FontScript"/> and no other script within a page.</summary>
    public static string FontScriptSource =>
        field ??= $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(FontScript)))}'";

    /// <summary>Stands straight after the style. Only a machine with no fonts needs it.</summary>
    public static string FontScript => field ??= Encoding.UTF8.GetString(Bytes("fonts.js"));

    internal static byte[] Bytes(string name)
    {
        using var stream = typeof(Asset).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static string FontFace(string face, int weight) =>
        $"@font-face{{font-family:Report;font-weight:{weight};"
        + $"src:url(data:font/woff;base64,{Convert.ToBase64String(Bytes($"Roboto-{face}.woff"))})}}\n";
}
