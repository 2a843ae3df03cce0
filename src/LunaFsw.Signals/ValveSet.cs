using System.Runtime.CompilerServices;

namespace LunaFsw.Signals;

/// <summary>Which valves are open: bit i is valve i of the vehicle. The default has all closed.</summary>
internal readonly record struct ValveSet(uint Bits)
{
    public static ValveSet AllClosed => default;

    public bool Any => Bits != 0;

    public bool this[int valve] => (Bits >> valve & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValveSet operator |(ValveSet a, ValveSet b) => new(a.Bits | b.Bits);

    public static ValveSet Only(int valve) => new(1u << valve);

    public ValveSet With(int valve, bool open) => new(open ? Bits | 1u << valve : Bits & ~(1u << valve));
}
