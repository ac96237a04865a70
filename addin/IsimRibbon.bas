Attribute VB_Name = "IsimRibbon"
' The text passes through a shell: keep it fixed, with single quotes only.
Option Explicit

Sub IsimNewApplication(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('new_application')": End Sub
Sub IsimImportSam(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('import_sam')": End Sub
Sub IsimBalanceSam(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('balance_sam')": End Sub
Sub IsimPeriod(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('period')": End Sub
Sub IsimSetupParameters(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('setup_parameters')": End Sub
Sub IsimRunSetup(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('run_setup')": End Sub
Sub IsimScenarioManager(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('scenario_manager')": End Sub
Sub IsimSimParameters(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('sim_parameters')": End Sub
Sub IsimValidate(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('validate')": End Sub
Sub IsimRun(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('run')": End Sub
Sub IsimDecompose(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('decompose')": End Sub
Sub IsimSensitivity(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('sensitivity')": End Sub
Sub IsimInitialise(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('initialise')": End Sub
Sub IsimHomogeneityTest(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('homogeneity_test')": End Sub
Sub IsimZeroTariff(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('zero_tariff')": End Sub
Sub IsimFullTrade(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('full_trade')": End Sub
Sub IsimAddRow(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('add_row')": End Sub
Sub IsimRestoreDefaults(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('restore_defaults')": End Sub
Sub IsimNavigation(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('navigation')": End Sub
Sub IsimReports(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('reports')": End Sub
Sub IsimLogAndFiles(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('log_and_files')": End Sub
Sub IsimDatasets(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('datasets')": End Sub
Sub IsimConfiguration(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('configuration')": End Sub
Sub IsimSheetHelp(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('sheet_help')": End Sub
Sub IsimAbout(control As IRibbonControl): RunPython "from isim_py.ui.ribbon import press; press('about')": End Sub
