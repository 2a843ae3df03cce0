using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace LunaFsw.Devices.Linux;

/// <summary>Version 2 of the kernel's GPIO interface (linux/gpio.h, from Linux 5.10): only the fields that are used.</summary>
internal static class GpioAbi
{
    public const int MaxLinesPerRequest = 64;

    public const uint GetChipInfo = 0x8044B401;
    public const uint GetLineInfo = 0xC100B405;
    public const uint GetLine = 0xC250B407;
    public const uint GetValues = 0xC010B40E;
    public const uint SetValues = 0xC010B40F;

    public const ulong Input = 1 << 2;
    public const ulong Output = 1 << 3;
    public const ulong PullUp = 1 << 8;
    public const ulong PullDown = 1 << 9;

    public const uint OutputValuesAttribute = 2;

    public static string Text(ReadOnlySpan<byte> name) =>
        Encoding.UTF8.GetString(name.IndexOf((byte)0) is >= 0 and var end ? name[..end] : name);

    [InlineArray(32)]
    public struct Name
    {
        private byte _first;
    }

    [InlineArray(MaxLinesPerRequest)]
    public struct Offsets
    {
        private int _first;
    }

    [StructLayout(LayoutKind.Explicit, Size = 68)]
    public struct ChipInfo
    {
        [FieldOffset(32)] public Name Label;
        [FieldOffset(64)] public int Lines;
    }

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public struct LineInfo
    {
        [FieldOffset(32)] public Name Consumer;
        [FieldOffset(64)] public int Offset;
    }

    [StructLayout(LayoutKind.Explicit, Size = 592)]
    public struct LineRequest
    {
        [FieldOffset(0)] public Offsets Offsets;
        [FieldOffset(256)] public Name Consumer;
        [FieldOffset(288)] public ulong Flags;
        [FieldOffset(296)] public uint AttributeCount;
        [FieldOffset(320)] public uint AttributeId;
        [FieldOffset(328)] public ulong AttributeValues;
        [FieldOffset(336)] public ulong AttributeMask;
        [FieldOffset(560)] public int LineCount;
        [FieldOffset(588)] public int Descriptor;
    }

    [StructLayout(LayoutKind.Explicit, Size = 16)]
    public struct LineValues
    {
        [FieldOffset(0)] public ulong Bits;
        [FieldOffset(8)] public ulong Mask;
    }
}
