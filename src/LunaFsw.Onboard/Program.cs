using LunaFsw.Onboard;

return OnboardProgram.Run(args);
