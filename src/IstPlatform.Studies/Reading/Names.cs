using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Reading;

internal static class Names
{
    /// <param name="isListed">Whether commands take it in a list with commas; the platform's own runs have colons in their names.</param>
    public static void Check(Setting? setting, string name, bool isListed = false)
    {
        var hasBannedLetter = name.Any(letter => char.IsControl(letter) || (isListed && letter is ',' or ':'));
        var banned = isListed ? "comma, colon, control character" : "control character";
        setting?.Check(
            name.Length is > 0 and <= 100 && name == name.Trim() && !hasBannedLetter,
            () => $"a name must have 1 to 100 characters, with no {banned} or space at either end");
    }
}
