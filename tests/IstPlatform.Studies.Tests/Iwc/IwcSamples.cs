using System.Text;
using IstPlatform.Interchange;

namespace IstPlatform.Studies.Tests.Iwc;

/// <summary>Synthetic files in the layouts of the IWC's programs.</summary>
internal static class IwcSamples
{
    public const string Data = """
        A synthetic stock

        First year                   2000
        Year of the limit            2012
        Phase-out                       1

        Catches
        (I4,F10.0)
        2000      20.0
        2001        17
        2005     1.5D1
          -1

        Estimates
        Number                          2
        (I4,F10.0,3F8.0)
        2001    2000.0     4.0
        2003    3000.0    16.0

        Zero estimates                 1
        (I4,F10.0)
        2005     600.0

        """;

    public static readonly string Parameters = Labelled(29, "0.5222 0.0 0.04 0.0 1.0 0.1 1.5 4.0 10.0 0.25 6.0 0.5 3.5 0.0001 8");

    /// <summary>Trial T1-D1 with 100 replicates, by the names that the program gives the values.</summary>
    private const string TrialValues =
        "OPTRAN=0 OPTB=0 OPTC=0 OPTMOD=5 OPTDK=0 OPTDT=0 OPTDET=0 OPTSUR=0 NTRIAL=100 NYEAR=100 NPCAT=30 NPPROT=0 "
        + "MSYL=0.6 MSYR1=0.01 DEPL=0.99 K99=0.0 MSYR99=0.0 ISTEP=0 MAT1=7.0 MSIG=1.2 REC1=7.0 RSIG=1.2 MORT1=0.04 MORT2=0.07 = "
        + "MORTIP=-1 MAXAGE=20 MINMAT=0 ERATE=0.0 = OPTF=2 OPTMSYL=2 OPTDD=2 IFREQ=5 ENDSUR=100 IYRCV=100 "
        + "BIAS0=1.0 CV1EST=0.2 ETA=1.0 DOFMIN=5.0 INITA=0.2 INITZ=0.2 OPTDPL=0";

    public static InputFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    public static string Labelled(int labelWidth, string values) =>
        string.Concat(values.Split(' ').Select(each => $"{"Label".PadRight(labelWidth)}{each}\n"));

    /// <param name="changes">Pairs of a part of <see cref="TrialValues"/> and what replaces it.</param>
    public static string Trial(params string[] changes)
    {
        var values = TrialValues;
        foreach (var pair in changes.Chunk(2))
        {
            Assert.Contains(pair[0], values, StringComparison.Ordinal);
            values = values.Replace(pair[0], pair[1], StringComparison.Ordinal);
        }

        var lines = values.Split(' ').Select(each => each.Split('=')).Select(each => $"{each[0],-45}{each[1],3}\r\n");
        return $"{"Case",-36}T1-D1\r\nThe \"base\" case: #1\r\n\r\n{string.Concat(lines)}";
    }
}
