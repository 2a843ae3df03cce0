using System.Device.Gpio;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.Devices.Linux;

/// <summary>
/// One GPIO character device. A line is taken from the kernel when it is given a mode, with its level in the same call.
/// Reads and writes allocate nothing. Set lines up from one thread; after that, any thread may read and write them.
/// </summary>
internal sealed class GpioChip : GpioDriver, ILineWriter
{
    private readonly SafeFileHandle _chip;
    private readonly Claim?[] _claims;

    private GpioChip(string path)
    {
        _chip = Libc.OpenDevice(path, "gpio");
        GpioAbi.ChipInfo info = default;
        if (!Libc.Control(_chip, GpioAbi.GetChipInfo, ref info))
        {
            _chip.Dispose();
            throw new DeviceException($"{path} is not a GPIO chip.");
        }

        (Path, Label, _claims) = (path, GpioAbi.Text(info.Label), new Claim?[info.Lines]);
    }

    public string Path { get; }

    public string Label { get; }

    protected override int PinCount => _claims.Length;

    /// <param name="labelOrPath">Such as pinctrl-rp1 or /dev/gpiochip0. A label is safer: numbers move between kernels.</param>
    /// <exception cref="DeviceException">There is no such chip. The message lists those that there are.</exception>
    public static GpioChip Open(string labelOrPath) => Open(labelOrPath, "/dev");

    public static GpioChip Open(string labelOrPath, string deviceFolder)
    {
        if (labelOrPath.Contains('/') && File.Exists(labelOrPath))
        {
            return new(labelOrPath);
        }

        List<string> found = [];
        foreach (var path in Directory.Exists(deviceFolder) ? Directory.GetFiles(deviceFolder, "gpiochip*").Order().ToArray() : [])
        {
            try
            {
                var chip = new GpioChip(path);
                if (chip.Label == labelOrPath || System.IO.Path.GetFileName(path) == labelOrPath)
                {
                    return chip;
                }

                found.Add($"{path} is '{chip.Label}', with {chip.PinCount} lines.");
                chip.Dispose();
            }
            catch (DeviceException error)
            {
                found.Add(error.Message);
            }
        }

        var others = found.Count > 0 ? string.Join(' ', found) : "This computer has none.";
        throw new DeviceException($"There is no GPIO chip '{labelOrPath}'. {others}");
    }

    /// <summary>
    /// Takes outputs as one request, so that their edges go out in one call. Call it before the pins are opened.
    /// If it fails, opening the pins takes each line that can be had, and says what is wrong with the others.
    /// </summary>
    public bool TryGroupOutputs(ReadOnlySpan<PinValuePair> levels) =>
        levels.Length is > 0 and <= GpioAbi.MaxLinesPerRequest && TryClaim(levels, PinMode.Output);

    public bool TryWrite(ReadOnlySpan<PinValuePair> writes)
    {
        var allWritten = true;
        while (!writes.IsEmpty)
        {
            // One call for each run of lines that share a request.
            var request = ClaimOf(writes[0].PinNumber).Request;
            GpioAbi.LineValues values = default;
            for (; !writes.IsEmpty && ClaimOf(writes[0].PinNumber) is var claim && claim.Request == request; writes = writes[1..])
            {
                values.Mask |= claim.Bit;
                values.Bits = writes[0].PinValue == PinValue.High ? values.Bits | claim.Bit : values.Bits & ~claim.Bit;
            }

            allWritten &= Libc.Control(request, GpioAbi.SetValues, ref values);
        }

        return allWritten;
    }

    protected override void Write(ReadOnlySpan<PinValuePair> pinValuePairs)
    {
        if (!TryWrite(pinValuePairs))
        {
            throw new IOException($"{Label}: {Libc.Words(Libc.Errno)}");
        }
    }

    protected override void Write(int pinNumber, PinValue value) => Write([new(pinNumber, value)]);

    protected override PinValue Read(int pinNumber)
    {
        var claim = ClaimOf(pinNumber);
        var values = new GpioAbi.LineValues { Mask = claim.Bit };
        return Libc.Control(claim.Request, GpioAbi.GetValues, ref values)
            ? (values.Bits & claim.Bit) != 0
            : throw new IOException($"{Label}: {Libc.Words(Libc.Errno)}");
    }

    protected override void OpenPin(int pinNumber)
    {
        if ((uint)pinNumber >= PinCount)
        {
            throw new DeviceException($"{Label} has no line {pinNumber}; its lines are 0 to {PinCount - 1}.");
        }
    }

    /// <summary>A group goes back to the kernel with its last line.</summary>
    protected override void ClosePin(int pinNumber)
    {
        var request = _claims[pinNumber]?.Request;
        _claims[pinNumber] = null;
        if (!Array.Exists(_claims, other => other?.Request == request))
        {
            request?.Dispose();
        }
    }

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => Enum.IsDefined(mode);

    protected override PinMode GetPinMode(int pinNumber) => _claims[pinNumber]?.Mode ?? PinMode.Input;

    protected override void SetPinMode(int pinNumber, PinMode mode) => SetPinMode(pinNumber, mode, PinValue.Low);

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        if (mode == PinMode.Output && _claims[pinNumber]?.Mode == PinMode.Output)
        {
            Write(pinNumber, initialValue);
            return;
        }

        ClosePin(pinNumber);
        if (!TryClaim([new(pinNumber, initialValue)], mode))
        {
            var errno = Libc.Errno;
            var line = new GpioAbi.LineInfo { Offset = pinNumber };
            var holder = errno == Libc.Busy && Libc.Control(_chip, GpioAbi.GetLineInfo, ref line) ? GpioAbi.Text(line.Consumer) : "";
            throw new DeviceException(holder.Length > 0
                ? $"Line {pinNumber} of {Label} is in use by '{holder}'."
                : $"Line {pinNumber} of {Label} cannot be had: {Libc.Words(errno)}.");
        }
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw NoEvents();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw NoEvents();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw NoEvents();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Array.ForEach(_claims, claim => claim?.Request.Dispose());
            _chip.Dispose();
        }

        base.Dispose(disposing);
    }

    private static NotSupportedException NoEvents() => new("The flight loop polls its lines, so this driver raises no events.");

    private Claim ClaimOf(int pin) => _claims[pin] ?? throw new InvalidOperationException($"Line {pin} of {Label} has no mode yet.");

    private bool TryClaim(ReadOnlySpan<PinValuePair> levels, PinMode mode)
    {
        var request = new GpioAbi.LineRequest
        {
            LineCount = levels.Length,
            Flags = mode switch
            {
                PinMode.Output => GpioAbi.Output,
                PinMode.InputPullUp => GpioAbi.Input | GpioAbi.PullUp,
                PinMode.InputPullDown => GpioAbi.Input | GpioAbi.PullDown,
                _ => GpioAbi.Input,
            },
        };
        "lunafsw"u8.CopyTo(request.Consumer);
        for (var i = 0; i < levels.Length; i++)
        {
            request.Offsets[i] = levels[i].PinNumber;

            // The kernel refuses a request unless every attribute past the count is all zero, and an input has none.
            if (mode == PinMode.Output)
            {
                (request.AttributeCount, request.AttributeId) = (1, GpioAbi.OutputValuesAttribute);
                request.AttributeMask |= 1ul << i;
                request.AttributeValues |= levels[i].PinValue == PinValue.High ? 1ul << i : 0;
            }
        }

        if (!Libc.Control(_chip, GpioAbi.GetLine, ref request))
        {
            return false;
        }

        var lines = new SafeFileHandle(request.Descriptor, ownsHandle: true);
        for (var i = 0; i < levels.Length; i++)
        {
            _claims[levels[i].PinNumber] = new(lines, 1ul << i, mode);
        }

        return true;
    }

    /// <param name="Bit">The line's place in its request.</param>
    private sealed record Claim(SafeFileHandle Request, ulong Bit, PinMode Mode);
}
