namespace LunaFsw.Signals;

/// <summary>Something wrong in flight. The numbers are stored in flight logs: add to the list, and never renumber.</summary>
internal enum Condition : byte
{
    ImuGap = 0,
    ImuLost = 1,
    AltimeterOut = 2,
    AltimeterLost = 3,
    JetStuckClosed = 4,
    JetStuckOpen = 5,
    MainStuckOpen = 6,
    EngineWeak = 7,
    EngineFailing = 8,
    BatteryLow = 9,
    TankPressureLow = 10,
    GaugeSilent = 11,
    FrameLate = 12,
    ValveLineFailed = 13,
    PropellantShort = 14,
    PropellantCritical = 15,
    NoLiftOff = 16,
    ReturnCommanded = 17,
    LandingCommanded = 18,
    ScannerOut = 19,
    ScannerLost = 20,
    WallAhead = 21,
    RetreatBlocked = 22,
    WrongWayTurn = 23,
}

/// <summary>What is done about a <see cref="Condition"/>, from the mildest to the gravest.</summary>
internal enum Response : byte
{
    None = 0,
    CarryOn = 1,
    Return = 2,
    LandNow = 3,
}
