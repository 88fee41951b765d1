using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Linear;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>Reusable storage for columns of lanes, aligned to cache lines. A column holds leftovers until it is written.</summary>
internal sealed class LaneTable
{
    private float[] _values = [];
    private int _start;
    private int _stride;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reserve(int columns, int rows)
    {
        _stride = rows * SingleLanes.Width;
        var length = (columns * _stride) + SingleLanes.Width;
        if (_values.Length < length)
        {
            _values = GC.AllocateUninitializedArray<float>(length + (length / 2), pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_values, 0) & 63) / sizeof(float);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Column(int column, int rows) =>
        MemoryMarshal.Cast<float, Lanes>(_values.AsSpan(_start + (column * _stride), _stride))[..rows];
}
