using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Reading.Declarations;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>dispersal</c>: one pair of stocks, or a list of them.</summary>
internal static class DispersalReader
{
    /// <summary>A pair whose rate is 0 is left out.</summary>
    public static Dispersal[] Read(Setting dispersal, StockStructure structure, Frame frame)
    {
        var pairs = new List<Dispersal>();
        foreach (var setting in dispersal.Items())
        {
            var (rate, mean) = (frame.Coefficients.Read(setting["rate"], WhaleSettings.DispersalRate),
                setting["mean"].Choice<DispersalMean>());
            int[] pair = [.. setting["between"].Items().Where(_ => structure.IsSound)
                .Select(item => Array.IndexOf(structure.Stocks, item.OneOf("stock", structure.Stocks))).Distinct().Order()];
            if (structure.IsSound && setting["between"].Check(pair.Length == 2, () => "name two stocks") && pair[0] >= 0
                && setting["between"].Check(!pairs.Exists(each => (each.First, each.Second) == (pair[0], pair[1])),
                    () => "this pair is listed twice"))
            {
                pairs.Add(new Dispersal(pair[0], pair[1], rate, mean));
            }
        }

        return [.. pairs.Where(each => each.Rate != new Coefficient(0)).OrderBy(each => (each.First, each.Second))];
    }
}
