using System.Text;
using LunaFsw.Plant.Emulators;

namespace Hopper.Tests;

/// <summary>The chip's side of the line. The plant measures the range, adds the noise and the faults, and carries the bytes.</summary>
internal sealed class EmulatedLineRangefinder : IAltimeterEmulator
{
    public int Baud => LineRangefinder.Baud;

    public int PeriodMs => 10;

    public int Encode(double? rangeM, Span<byte> message)
    {
        var digits = $"{(rangeM is { } seenM ? Math.Max(1, (int)Math.Round(seenM * 1000)) : 0):D6}";
        return Encoding.ASCII.GetBytes($"{digits}*{digits.Sum(digit => digit - '0'):D2}\n", message);
    }
}
