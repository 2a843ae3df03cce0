using System.Device.Gpio;
using LunaFsw.Devices;
using LunaFsw.Devices.Linux;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Onboard.Wiring;

/// <summary>The bench's GPIO lines. Taking them closes every valve and puts the LED out, and so does letting them go.</summary>
internal sealed class BenchPins : IDisposable
{
    private readonly GpioController? _gpio;
    private readonly ILineWriter? _writer;
    private readonly BenchLines _lines;
    private readonly List<PinValuePair> _resting = [];
    private readonly Lock _sealing = new();
    private volatile bool _isSealed;
    private bool _isDisposed;

    /// <param name="chip">Null if the bench has no line. It is disposed of with this.</param>
    /// <exception cref="DeviceException">A line could not be taken. All the other valves were closed.</exception>
    public BenchPins(GpioDriver? chip, BenchLines lines)
    {
        (_gpio, _writer, _lines) = (chip is null ? null : new(chip), chip as ILineWriter, lines);
        (chip as GpioChip)?.TryGroupOutputs(
            [.. lines.Valves.Where(valve => valve.Line is not null).Select(valve => new PinValuePair(valve.Line!.Value, valve.ActiveLow))]);
        var failures = new List<string>();
        foreach (var valve in lines.Valves)
        {
            Take(valve.Line, $"the valve {valve.Name}", PinMode.Output, valve.ActiveLow);
        }

        Take(lines.Led?.Line, "the LED", PinMode.Output, lines.Led is { ActiveLow: true });
        Take(lines.HeartbeatLine, "the heartbeat", PinMode.Output, PinValue.Low);

        // Pulled so that a broken wire reads as an open switch.
        var pull = lines.ArmingSwitch is { ActiveLow: true } ? PinMode.InputPullUp : PinMode.InputPullDown;
        Take(lines.ArmingSwitch?.Line, "the arming switch", pull);
        if (failures is [var first, ..])
        {
            _gpio?.Dispose();
            throw new DeviceException(failures.Count == 1 ? first : $"{first} Nor could {failures.Count - 1} more.");
        }

        void Take(int? line, string owner, PinMode mode, PinValue? level = null)
        {
            try
            {
                if (line is { } output && level is { } resting)
                {
                    _gpio!.OpenPin(output, mode, resting);
                    _resting.Add(new(output, resting));
                }
                else if (line is { } input)
                {
                    _gpio!.OpenPin(input, mode);
                }
            }
            catch (Exception failure)
            {
                failures.Add($"GPIO line {line} could not be taken for {owner}: {failure.Message.TrimEnd('.')}.");
            }
        }
    }

    /// <summary>False where there is no switch, and true where it cannot be read.</summary>
    public bool IsArmingSwitchOpen
    {
        get
        {
            try
            {
                return _lines.ArmingSwitch is { } arming && (bool)_gpio!.Read(arming.Line) == arming.ActiveLow;
            }
            catch (Exception failure) when (failure is DeviceException or IOException)
            {
                return true;
            }
        }
    }

    /// <summary>The level that is on a line now, as the chip reads it.</summary>
    public PinValue Read(int line) => _gpio!.Read(line);

    /// <returns>False if a line could not be written. Once sealed, writes are dropped.</returns>
    public bool TryWrite(ReadOnlySpan<PinValuePair> levels)
    {
        if (_isSealed || levels.IsEmpty)
        {
            return true;
        }

        var isWritten = TryDrive(levels);

        // Another thread may have sealed the lines while this write was on its way.
        if (_isSealed)
        {
            Seal();
        }

        return isWritten;
    }

    /// <summary>A heartbeat that cannot be written stops, which is its way of saying so.</summary>
    public void SetHeartbeat(bool high)
    {
        if (_lines.HeartbeatLine is { } line)
        {
            TryWrite([new(line, high)]);
        }
    }

    /// <summary>Closes every valve, puts the LED out and stops the heartbeat, for good. For any thread.</summary>
    /// <returns>The lines that could not be written.</returns>
    public IReadOnlyList<int> Seal()
    {
        _isSealed = true;
        lock (_sealing)
        {
            return _isDisposed ? [] : [.. _resting.Where(level => !TryDrive([level])).Select(level => level.PinNumber)];
        }
    }

    public void Dispose()
    {
        lock (_sealing)
        {
            Seal();
            _isDisposed = true;
            _gpio?.Dispose();
        }
    }

    private bool TryDrive(ReadOnlySpan<PinValuePair> levels)
    {
        if (_writer is not null)
        {
            return _writer.TryWrite(levels);
        }

        try
        {
            _gpio!.Write(levels);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
