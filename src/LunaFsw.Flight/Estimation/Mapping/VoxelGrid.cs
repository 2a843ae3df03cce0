using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>The occupied cubes of several <see cref="Submaps"/>, in a hash table of fixed size. Cells are never removed.</summary>
/// <param name="capacityBits">It holds two to this power of cells.</param>
internal sealed class VoxelGrid<TCell>(double voxelM, int capacityBits)
    where TCell : struct
{
    /// <summary>Of each coordinate in a key. They wrap after half a million voxels.</summary>
    private const int AxisBits = 19;

    /// <summary>In a table that is at most half full, a longer search comes less than once in 10⁵.</summary>
    private const int MostProbes = 32;

    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>A cell's index plus one; zero where the slot is free.</summary>
    private readonly int[] _slots = new int[2 << capacityBits];
    private readonly long[] _keys = new long[1 << capacityBits];
    private readonly TCell[] _cells = new TCell[1 << capacityBits];

    public int Count { get; private set; }

    public bool IsFull => Count == _cells.Length;

    /// <summary>Cells keep the order in which they were added.</summary>
    public ref TCell this[int index] => ref _cells[index];

    public int SubmapOf(int index) => (int)(_keys[index] >> 3 * AxisBits);

    /// <returns>The index of the cell that holds a point, or −1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int submap, Vec3 pointM) => SlotOf(KeyOf(submap, pointM)) is >= 0 and var slot ? _slots[slot] - 1 : -1;

    /// <returns>The index of the cell that holds a point, or −1 if there is no room for it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindOrAdd(int submap, Vec3 pointM)
    {
        var key = KeyOf(submap, pointM);
        var slot = SlotOf(key);
        if (slot >= 0 && _slots[slot] == 0 && !IsFull)
        {
            _keys[Count] = key;
            _slots[slot] = ++Count;
        }

        return slot >= 0 ? _slots[slot] - 1 : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long KeyOf(int submap, Vec3 pointM) =>
        (long)submap << 3 * AxisBits | Axis(pointM.X) << 2 * AxisBits | Axis(pointM.Y) << AxisBits | Axis(pointM.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Axis(double lengthM) => (long)Math.Floor(lengthM / voxelM) & (1L << AxisBits) - 1;

    /// <returns>The key's slot, or the free one that it would take, or −1.</returns>
    private int SlotOf(long key)
    {
        // The shift lets every axis reach the high bits, which a product alone would leave in regular rows.
        var mixed = (ulong)key * GoldenRatio;
        var slot = (int)((mixed ^ mixed >> 32) * GoldenRatio >> 63 - capacityBits);
        for (var probe = 0; probe < MostProbes; probe++, slot = slot + 1 & _slots.Length - 1)
        {
            if (_slots[slot] == 0 || _keys[_slots[slot] - 1] == key)
            {
                return slot;
            }
        }

        return -1;
    }
}
