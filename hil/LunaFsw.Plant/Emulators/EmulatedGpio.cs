using System.Device.Gpio;

namespace LunaFsw.Plant.Emulators;

/// <summary>A GPIO port with pull-downs. As on a real one, an output keeps its level when its owner lets go.</summary>
internal sealed class EmulatedGpio(int lineCount) : GpioDriver
{
    private uint _latches;
    private uint _outputs;

    public uint Levels => _latches & _outputs;

    protected override int PinCount => lineCount;

    /// <summary>Every line at once, from a driver that is not in this process.</summary>
    public void Drive(uint levels) => (_latches, _outputs) = (levels, (uint)((1L << lineCount) - 1));

    protected override void OpenPin(int pinNumber) => Bit(pinNumber);

    protected override void ClosePin(int pinNumber) => Bit(pinNumber);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode is PinMode.Input or PinMode.Output;

    protected override PinMode GetPinMode(int pinNumber) => (_outputs & Bit(pinNumber)) != 0 ? PinMode.Output : PinMode.Input;

    protected override void SetPinMode(int pinNumber, PinMode mode) => Set(ref _outputs, pinNumber, mode == PinMode.Output);

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        Write(pinNumber, initialValue);
        SetPinMode(pinNumber, mode);
    }

    protected override PinValue Read(int pinNumber) => (Levels & Bit(pinNumber)) != 0;

    protected override void Write(int pinNumber, PinValue value) => Set(ref _latches, pinNumber, value == PinValue.High);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw NoEvents();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw NoEvents();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw NoEvents();

    private static NotSupportedException NoEvents() => new("The simulated valve lines are outputs and raise no events.");

    private void Set(ref uint bits, int pinNumber, bool on) => bits = on ? bits | Bit(pinNumber) : bits & ~Bit(pinNumber);

    private uint Bit(int pinNumber)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(pinNumber);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(pinNumber, lineCount);
        return 1u << pinNumber;
    }
}
