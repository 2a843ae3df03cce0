using System.Device.Gpio;

namespace LunaFsw.Tests.Devices;

/// <summary>A port whose latches an earlier program left high. It notes every level that reaches a pin.</summary>
internal class RecordingGpio : GpioDriver
{
    private readonly bool[] _latches = [.. Enumerable.Repeat(true, 64)];
    private readonly bool[] _outputs = new bool[64];

    public List<(int Pin, bool High)> Driven { get; } = [];

    /// <summary>A pin that cannot be written.</summary>
    public int? BrokenPin { get; set; }

    public IEnumerable<int> HighPins => Enumerable.Range(0, PinCount).Where(pin => _outputs[pin] && _latches[pin]);

    protected override int PinCount => _latches.Length;

    /// <summary>Something outside pulls the pin to this level.</summary>
    public void Force(int pin, bool high) => _latches[pin] = high;

    protected override void OpenPin(int pinNumber)
    {
    }

    protected override void ClosePin(int pinNumber)
    {
    }

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinMode GetPinMode(int pinNumber) => _outputs[pinNumber] ? PinMode.Output : PinMode.Input;

    protected override void SetPinMode(int pinNumber, PinMode mode)
    {
        _outputs[pinNumber] = mode == PinMode.Output;
        Note(pinNumber);
    }

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        Write(pinNumber, initialValue);
        SetPinMode(pinNumber, mode);
    }

    protected override PinValue Read(int pinNumber) => _latches[pinNumber];

    protected override void Write(int pinNumber, PinValue value)
    {
        _latches[pinNumber] = pinNumber == BrokenPin ? throw new IOException("line is gone") : value == PinValue.High;
        Note(pinNumber);
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    private void Note(int pin)
    {
        if (_outputs[pin])
        {
            Driven.Add((pin, _latches[pin]));
        }
    }
}
