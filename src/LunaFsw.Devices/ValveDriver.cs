using System.Device.Gpio;
using System.Numerics;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>
/// Puts valve commands on GPIO lines, and is the last guard of the solenoids' minimum times.
/// For one thread at a time. The caller owns the controller, and disposes of it after this driver.
/// </summary>
internal sealed class ValveDriver : IDisposable
{
    /// <summary>One for each bit of a <see cref="ValveSet"/>.</summary>
    public const int MaxLines = 32;

    private readonly Action<GpioController, ValveLine> _close =
        static (gpio, line) => gpio.Write([new PinValuePair(line.Pin, line.Level(open: false))]);

    private readonly GpioController _gpio;
    private readonly ValveLine[] _lines;
    private readonly long[] _heldUntilUs;
    private readonly PinValuePair[] _writes;
    private readonly uint _wired;
    private uint _open;

    /// <summary>Lines whose write failed, so that their level is unknown.</summary>
    private uint _unsure;

    /// <summary>Lines shut by <see cref="CloseAll"/>, which has no clock: their off time counts from the next command.</summary>
    private uint _untimed;
    private bool _disposed;

    /// <summary>Takes every line as an output with its valve closed. Valve i is <paramref name="lines"/>[i].</summary>
    public ValveDriver(GpioController gpio, IReadOnlyList<ValveLine> lines)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lines.Count, MaxLines);
        if (lines.CountBy(line => line.Pin).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } shared)
        {
            throw new ArgumentException($"GPIO line {shared.Key} is given to more than one valve.", nameof(lines));
        }

        _gpio = gpio;
        _lines = [.. lines];
        _heldUntilUs = [.. lines.Select(_ => long.MinValue)];
        _writes = new PinValuePair[lines.Count];
        _wired = (uint)((1L << lines.Count) - 1);
        OnEveryLine("set up", static (gpio, line) => gpio.OpenPin(line.Pin, PinMode.Output, line.Level(open: false)));
    }

    /// <summary>Writes what has changed. An edge that comes too soon is held back until a later call asks again.</summary>
    /// <returns>What is on the pins now.</returns>
    public ValveSet Apply(ValveSet wanted, long nowUs)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (((wanted.Bits & _wired ^ _open) | _unsure | _untimed) != 0)
        {
            Switch(wanted, nowUs);
        }

        return new(_open);
    }

    /// <summary>Closes every valve now, whatever its minimum time and whatever was last written.</summary>
    /// <exception cref="DeviceException">Some line could not be written. All the others were.</exception>
    public void CloseAll()
    {
        _untimed |= _open | _unsure;
        (_open, _unsure) = (0, _wired);
        OnEveryLine("close", _close);
        _unsure = 0;
    }

    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            CloseAll();
        }
    }

    /// <summary>One line that fails must not keep the others from being driven closed.</summary>
    private void OnEveryLine(string verb, Action<GpioController, ValveLine> action)
    {
        List<int>? failedPins = null;
        Exception? cause = null;
        foreach (var line in _lines)
        {
            try
            {
                action(_gpio, line);
            }
            catch (Exception error)
            {
                (failedPins ??= []).Add(line.Pin);
                cause ??= error;
            }
        }

        if (failedPins is not null)
        {
            var pins = string.Join(", ", failedPins);
            throw new DeviceException($"Could not {verb} the valve on GPIO line {pins}: {cause?.Message}", cause);
        }
    }

    private void Switch(ValveSet wanted, long nowUs)
    {
        for (; _untimed != 0; _untimed &= _untimed - 1)
        {
            var valve = BitOperations.TrailingZeroCount(_untimed);
            _heldUntilUs[valve] = nowUs + _lines[valve].MinOffUs;
        }

        var count = 0;
        for (var due = (wanted.Bits & _wired ^ _open) | _unsure; due != 0; due &= due - 1)
        {
            var valve = BitOperations.TrailingZeroCount(due);
            var bit = 1u << valve;
            var free = nowUs >= _heldUntilUs[valve];
            if (free || (_unsure & bit) != 0)
            {
                var line = _lines[valve];
                var open = free ? wanted[valve] : (_open & bit) != 0;
                _open = open ? _open | bit : _open & ~bit;
                _unsure |= bit;
                _heldUntilUs[valve] = nowUs + (open ? line.MinOnUs : line.MinOffUs);
                _writes[count++] = new(line.Pin, line.Level(open));
            }
        }

        if (count > 0)
        {
            // The controller's one-pin Write allocates; this one goes straight to the driver.
            _gpio.Write(_writes.AsSpan(0, count));
            _unsure = 0;
        }
    }
}
