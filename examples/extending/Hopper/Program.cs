using Hopper;
using LunaFsw.Onboard;

// Every command of lunafsw, with this team's driver and controller built in.
return OnboardProgram.Run(args, Parts.Drivers, Parts.Modules);
