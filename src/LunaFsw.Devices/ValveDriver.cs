using System.Device.Gpio;
using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>Made once, so that closing every valve allocates nothing.</summary>
    private readonly Action<int> _writeOne;
    private readonly GpioController _gpio;
    private readonly ILineWriter? _writer;
    private readonly ValveLine[] _lines;
    private readonly long[] _heldUntilUs;
    private readonly PinValuePair[] _writes;
    private readonly uint _wired;
    private uint _open;

    /// <summary>Lines whose write failed, so that their level is unknown.</summary>
    private uint _unsure;

    /// <summary>Those of them that the last command tried to write.</summary>
    private uint _failed;

    /// <summary>Lines shut by <see cref="CloseAll"/>, which has no clock: their off time counts from the next command.</summary>
    private uint _untimed;
    private bool _disposed;

    /// <summary>Takes every line as an output with its valve closed. Valve i is <paramref name="lines"/>[i].</summary>
    /// <param name="writer">The controller's driver, if it can fail without throwing. A broken line then allocates nothing.</param>
    public ValveDriver(GpioController gpio, IReadOnlyList<ValveLine> lines, ILineWriter? writer = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lines.Count, MaxLines);
        if (lines.CountBy(line => line.Pin).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } shared)
        {
            throw new ArgumentException($"GPIO line {shared.Key} is given to more than one valve.", nameof(lines));
        }

        (_gpio, _writer) = (gpio, writer);
        _lines = [.. lines];
        _heldUntilUs = [.. lines.Select(_ => long.MinValue)];
        _writes = new PinValuePair[lines.Count];
        _wired = (uint)((1L << lines.Count) - 1);
        _writeOne = WriteOne;
        OnEach(_wired, "set up", valve => gpio.OpenPin(_lines[valve].Pin, PinMode.Output, _lines[valve].Level(open: false)));
    }

    /// <summary>Writes what has changed. An edge that comes too soon is held back until a later call asks again.</summary>
    /// <returns>What is on the pins now.</returns>
    /// <exception cref="DeviceException">Some line could not be written. All the others were; later calls try again.</exception>
    public ValveSet Apply(ValveSet wanted, long nowUs)
    {
        if (!TryApply(wanted, nowUs))
        {
            // Once more, to learn why.
            OnEach(_failed, "switch", _writeOne);
        }

        return new(_open);
    }

    /// <summary><see cref="Apply"/> for the flight loop, which cannot afford an exception.</summary>
    /// <returns>False from a failed write until that line is written, even while its next edge is held back.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryApply(ValveSet wanted, long nowUs)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        _failed = 0;
        if (((wanted.Bits & _wired ^ _open) | _unsure | _untimed) != 0)
        {
            Switch(wanted, nowUs);
        }

        return _unsure == 0;
    }

    /// <summary>Closes every valve now, whatever its minimum time and whatever was last written.</summary>
    /// <exception cref="DeviceException">Some line could not be written. All the others were.</exception>
    public void CloseAll()
    {
        _untimed |= _open | _unsure;
        (_open, _unsure) = (0, _wired);
        OnEach(_wired, "close", _writeOne);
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
    private void OnEach(uint valves, string verb, Action<int> action)
    {
        List<int>? failedPins = null;
        Exception? cause = null;
        for (; valves != 0; valves &= valves - 1)
        {
            var valve = BitOperations.TrailingZeroCount(valves);
            try
            {
                action(valve);
            }
            catch (Exception error)
            {
                (failedPins ??= []).Add(_lines[valve].Pin);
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

        var (count, changing, written) = (0, wanted.Bits & _wired ^ _open, 0u);
        for (var due = changing | _unsure; due != 0; due &= due - 1)
        {
            var valve = BitOperations.TrailingZeroCount(due);
            var bit = 1u << valve;

            // A failed write is repeated at once, but only while it is still wanted.
            if (nowUs >= _heldUntilUs[valve] || (changing & bit) == 0)
            {
                var line = _lines[valve];
                written |= bit;
                _heldUntilUs[valve] = nowUs + (wanted[valve] ? line.MinOnUs : line.MinOffUs);
                _writes[count++] = new(line.Pin, line.Level(wanted[valve]));
            }
        }

        if (count > 0)
        {
            _open ^= changing & written;
            WriteTogether(written, _writes.AsSpan(0, count));
        }
    }

    private void WriteTogether(uint valves, ReadOnlySpan<PinValuePair> writes)
    {
        _unsure &= ~valves;
        if (_gpio.TryWrite(writes, _writer))
        {
            return;
        }

        // The batch may have stopped at the bad line, and a valve after it may be waiting to close.
        for (var i = 0; valves != 0; valves &= valves - 1, i++)
        {
            _failed |= _gpio.TryWrite(writes.Slice(i, 1), _writer) ? 0 : 1u << BitOperations.TrailingZeroCount(valves);
        }

        _unsure |= _failed;
    }

    private void WriteOne(int valve)
    {
        var bit = 1u << valve;
        _gpio.Write([new PinValuePair(_lines[valve].Pin, _lines[valve].Level((_open & bit) != 0))]);
        _unsure &= ~bit;
    }
}
