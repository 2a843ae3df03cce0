using System.Device.Gpio;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Output lines whose levels travel with each frame.</summary>
internal sealed class ValveLines(int lineCount) : GpioDriver
{
    private uint _levels;

    public uint Levels => Volatile.Read(ref _levels);

    protected override int PinCount => lineCount;

    protected override void OpenPin(int pinNumber) => Bit(pinNumber);

    protected override void ClosePin(int pinNumber) => Write(pinNumber, PinValue.Low);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode == PinMode.Output;

    protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;

    protected override void SetPinMode(int pinNumber, PinMode mode) => Bit(pinNumber);

    protected override PinValue Read(int pinNumber) => (Levels & Bit(pinNumber)) != 0;

    protected override void Write(int pinNumber, PinValue value) =>
        _ = value == PinValue.High ? Interlocked.Or(ref _levels, Bit(pinNumber)) : Interlocked.And(ref _levels, ~Bit(pinNumber));

    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    private uint Bit(int pinNumber)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pinNumber, (uint)lineCount);
        return 1u << pinNumber;
    }
}
