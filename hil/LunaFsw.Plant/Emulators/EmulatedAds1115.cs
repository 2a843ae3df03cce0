namespace LunaFsw.Plant.Emulators;

/// <summary>An ADS1115 with a voltage on input 0 and the others grounded. A conversion takes no time; there is no comparator.</summary>
internal sealed class EmulatedAds1115(Func<double> input0V) : EmulatedI2cChip(0x48)
{
    private const ushort PowerOnConfig = 0x8583;
    private const int StartOrIdle = 0x8000;
    private const int SingleShot = 0x0100;

    private ushort _config = PowerOnConfig;
    private ushort _conversion;

    // By the gain's code.
    private static ReadOnlySpan<double> FullScaleV => [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];

    private bool IsContinuous => (_config & SingleShot) == 0;

    public override void BrownOut() => (_config, _conversion) = (PowerOnConfig, 0);

    protected override ushort ReadRegister(byte register) => (register & 3) switch
    {
        0 => IsContinuous ? _conversion = Convert() : _conversion,
        1 => (ushort)(IsContinuous ? _config & ~StartOrIdle : _config | StartOrIdle),
        2 => 0x8000,
        _ => 0x7FFF,
    };

    protected override void WriteRegister(byte register, ushort value)
    {
        if ((register & 3) == 1)
        {
            _config = value;
            _conversion = (value & StartOrIdle) != 0 ? Convert() : _conversion;
        }
    }

    /// <summary>Three of the multiplexer's settings have input 0 on their positive side.</summary>
    private ushort Convert() => Counts(((_config >> 12 & 7) is 0 or 1 or 4 ? input0V() : 0) / FullScaleV[_config >> 9 & 7] * 32768);
}
