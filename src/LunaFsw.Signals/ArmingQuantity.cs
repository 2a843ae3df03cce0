namespace LunaFsw.Signals;

/// <summary>What an arming check measures. The numbers are stored in flight logs: add to the list, and never renumber.</summary>
internal enum ArmingQuantity : byte
{
    None = 0,
    PropellantKg = 1,
    SilenceS = 2,
    RepeatingS = 3,
    ClippingS = 4,

    /// <summary>What the gyro read when alignment began, on its worst axis: its bias and any steady turn together.</summary>
    GyroBiasDps = 5,
    TurnRateDps = 6,

    /// <summary>As the accelerometer sees it, so that no gyro bias can hide it.</summary>
    TiltRateDps = 7,
    SpecificForceMps2 = 8,
    TiltDeg = 9,
    RepeatedFrames = 10,
    RangeScatterM = 11,
    GroundOffsetM = 12,
    PressureBar = 13,
    VoltageV = 14,
    ImuGapMps2 = 15,
}

/// <summary>A quantity held against its limit.</summary>
internal readonly record struct LimitCheck(ArmingQuantity Quantity, double Value, double Limit, bool Holds)
{
    public static LimitCheck Waived => new(ArmingQuantity.None, 0, 0, Holds: true);

    public static LimitCheck AtMost(ArmingQuantity quantity, double value, double most) => new(quantity, value, most, value <= most);

    public static LimitCheck Between(ArmingQuantity quantity, double value, double least, double most) =>
        value < least ? new(quantity, value, least, Holds: false) : AtMost(quantity, value, most);

    /// <summary>The first of the two that fails.</summary>
    public LimitCheck And(LimitCheck next) => Holds ? next : this;
}
