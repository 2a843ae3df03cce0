using System.Globalization;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace Hopper;

/// <summary>
/// The driver of a made-up laser rangefinder. Each reading is a line of text: the range in millimetres as six digits,
/// or zero for no echo, then a star and the sum of those digits as two more. 12.345 m is <c>012345*15</c>.
/// </summary>
public sealed class LineRangefinder(Stream port) : IAltimeter
{
    public const string Model = "line-rangefinder";
    public const int Baud = 115_200;

    private const int Digits = 6, LineLength = Digits + 3;

    private readonly byte[] _line = new byte[LineLength];
    private int _length;

    public long Frames { get; private set; }

    public long BadFrames { get; private set; }

    public RangeSample Read()
    {
        // The line carries 12 bytes in a millisecond, so one read catches up, and the work in a frame is bounded.
        Span<byte> bytes = stackalloc byte[64];
        RangeSample newest = default;
        foreach (var next in bytes[..port.Read(bytes)])
        {
            if (next != '\n')
            {
                _line[Math.Min(_length, LineLength - 1)] = next;
                _length = Math.Min(_length + 1, LineLength + 1);
            }
            else if (TryParse(out var rangeMm))
            {
                (newest, _length) = (new(rangeMm > 0 ? RangeStatus.Valid : RangeStatus.NoReturn, rangeMm / 1000.0), 0);
                Frames++;
            }
            else
            {
                _length = 0;
                BadFrames++;
            }
        }

        return newest;
    }

    private bool TryParse(out int rangeMm)
    {
        var sum = 0;
        foreach (var digit in _line.AsSpan(0, Digits))
        {
            sum += digit - '0';
        }

        return IsNumber(_line.AsSpan(0, Digits), out rangeMm) && _length == LineLength && _line[Digits] == '*'
            && IsNumber(_line.AsSpan(Digits + 1), out var check) && check == sum;
    }

    private static bool IsNumber(ReadOnlySpan<byte> text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);
}
