namespace IstPlatform.Interchange;

/// <summary>A file that a command is given on its own, outside any study.</summary>
/// <param name="Name">What its faults call it.</param>
public sealed record InputFile(string Name, byte[] Bytes)
{
    public const int MostBytes = 16 << 20;
}
