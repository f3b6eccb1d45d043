// The names of fields' values. In a list, a name's value is its position.

export const AIR_PROTOCOLS = ['Unspecified', 'EPCGlobalClass1Gen2'] as const;
export const COMMUNICATIONS_STANDARD = [
  'Unspecified',
  'US_FCC_Part_15',
  'ETSI_302_208',
  'ETSI_300_220',
  'Australia_LIPD_1W',
  'Australia_LIPD_4W',
  'Japan_ARIB_STD_T89',
  'Hong_Kong_OFTA_1049',
  'Taiwan_DGT_LP0002',
  'Korea_MIC_Article_5_2',
] as const;
export const RO_SPEC_STATE = ['Disabled', 'Inactive', 'Active'] as const;
export const RO_SPEC_START_TRIGGER_TYPE = ['Null', 'Immediate', 'Periodic', 'GPI'] as const;
export const RO_SPEC_STOP_TRIGGER_TYPE = ['Null', 'Duration', 'GPI_With_Timeout'] as const;
export const AI_SPEC_STOP_TRIGGER_TYPE = ['Null', 'Duration', 'GPI_With_Timeout', 'Tag_Observation'] as const;
export const TAG_OBSERVATION_TRIGGER_TYPE = [
  'Upon_Seeing_N_Tags_Or_Timeout',
  'Upon_Seeing_No_More_New_Tags_For_Tms_Or_Timeout',
  'N_Attempts_To_See_All_Tags_In_FOV_Or_Timeout',
] as const;
export const RF_SURVEY_SPEC_STOP_TRIGGER_TYPE = [
  'Null',
  'Duration',
  'N_Iterations_Through_Frequency_Range',
] as const;
export const ACCESS_SPEC_STATE = ['Disabled', 'Active'] as const;
export const ACCESS_SPEC_STOP_TRIGGER_TYPE = ['Null', 'Operation_Count'] as const;
export const IDENTIFICATION_TYPE = ['MAC_Address', 'EPC'] as const;
export const KEEPALIVE_TRIGGER_TYPE = ['Null', 'Periodic'] as const;
export const GPI_PORT_STATE = ['Low', 'High', 'Unknown'] as const;
export const RO_REPORT_TRIGGER_TYPE = [
  'None',
  'Upon_N_Tags_Or_End_Of_AISpec',
  'Upon_N_Tags_Or_End_Of_ROSpec',
] as const;
export const ACCESS_REPORT_TRIGGER_TYPE = ['Whenever_ROReport_Is_Generated', 'End_Of_AccessSpec'] as const;
export const NOTIFICATION_EVENT_TYPE = [
  'Upon_Hopping_To_Next_Channel',
  'GPI_Event',
  'ROSpec_Event',
  'Report_Buffer_Fill_Warning',
  'Reader_Exception_Event',
  'RFSurvey_Event',
  'AISpec_Event',
  'AISpec_Event_With_Details',
  'Antenna_Event',
] as const;
export const RO_SPEC_EVENT_TYPE = ['Start_Of_ROSpec', 'End_Of_ROSpec', 'Preemption_Of_ROSpec'] as const;
export const RF_SURVEY_EVENT_TYPE = ['Start_Of_RFSurvey', 'End_Of_RFSurvey'] as const;
export const AI_SPEC_EVENT_TYPE = ['End_Of_AISpec'] as const;
export const ANTENNA_EVENT_TYPE = ['Antenna_Disconnected', 'Antenna_Connected'] as const;
export const CONNECTION_ATTEMPT_STATUS_TYPE = [
  'Success',
  'Failed_A_Reader_Initiated_Connection_Already_Exists',
  'Failed_A_Client_Initiated_Connection_Already_Exists',
  'Failed_Reason_Other_Than_A_Connection_Already_Exists',
  'Another_Connection_Attempted',
] as const;
export const STATUS_CODE = {
  0: 'M_Success',
  100: 'M_ParameterError',
  101: 'M_FieldError',
  102: 'M_UnexpectedParameter',
  103: 'M_MissingParameter',
  104: 'M_DuplicateParameter',
  105: 'M_OverflowParameter',
  106: 'M_OverflowField',
  107: 'M_UnknownParameter',
  108: 'M_UnknownField',
  109: 'M_UnsupportedMessage',
  110: 'M_UnsupportedVersion',
  111: 'M_UnsupportedParameter',
  200: 'P_ParameterError',
  201: 'P_FieldError',
  202: 'P_UnexpectedParameter',
  203: 'P_MissingParameter',
  204: 'P_DuplicateParameter',
  205: 'P_OverflowParameter',
  206: 'P_OverflowField',
  207: 'P_UnknownParameter',
  208: 'P_UnknownField',
  209: 'P_UnsupportedParameter',
  300: 'A_Invalid',
  301: 'A_OutOfRange',
  401: 'R_DeviceError',
} as const;
export const C1G2DR_VALUE = ['DRV_8', 'DRV_64_3'] as const;
export const C1G2M_VALUE = ['MV_FM0', 'MV_2', 'MV_4', 'MV_8'] as const;
export const C1G2_FORWARD_LINK_MODULATION = ['PR_ASK', 'SSB_ASK', 'DSB_ASK'] as const;
export const C1G2_SPECTRAL_MASK_INDICATOR = ['Unknown', 'SI', 'MI', 'DI'] as const;
export const C1G2_TRUNCATE_ACTION = ['Unspecified', 'Do_Not_Truncate', 'Truncate'] as const;
export const C1G2_STATE_AWARE_TARGET = [
  'SL',
  'Inventoried_State_For_Session_S0',
  'Inventoried_State_For_Session_S1',
  'Inventoried_State_For_Session_S2',
  'Inventoried_State_For_Session_S3',
] as const;
export const C1G2_STATE_AWARE_ACTION = [
  'AssertSLOrA_DeassertSLOrB',
  'AssertSLOrA_Noop',
  'Noop_DeassertSLOrB',
  'NegateSLOrABBA_Noop',
  'DeassertSLOrB_AssertSLOrA',
  'DeassertSLOrB_Noop',
  'Noop_AssertSLOrA',
  'Noop_NegateSLOrABBA',
] as const;
export const C1G2_STATE_UNAWARE_ACTION = [
  'Select_Unselect',
  'Select_DoNothing',
  'DoNothing_Unselect',
  'Unselect_DoNothing',
  'Unselect_Select',
  'DoNothing_Select',
] as const;
export const C1G2_TAG_INVENTORY_STATE_AWARE_I = ['State_A', 'State_B'] as const;
export const C1G2_TAG_INVENTORY_STATE_AWARE_S = ['SL', 'Not_SL'] as const;
export const C1G2_LOCK_PRIVILEGE = ['Read_Write', 'Perma_Lock', 'Perma_Unlock', 'Unlock'] as const;
export const C1G2_LOCK_DATA_FIELD = [
  'Kill_Password',
  'Access_Password',
  'EPC_Memory',
  'TID_Memory',
  'User_Memory',
] as const;
export const C1G2_READ_RESULT_TYPE = [
  'Success',
  'Nonspecific_Tag_Error',
  'No_Response_From_Tag',
  'Nonspecific_Reader_Error',
] as const;
export const C1G2_WRITE_RESULT_TYPE = [
  'Success',
  'Tag_Memory_Overrun_Error',
  'Tag_Memory_Locked_Error',
  'Insufficient_Power',
  'Nonspecific_Tag_Error',
  'No_Response_From_Tag',
  'Nonspecific_Reader_Error',
] as const;
export const C1G2_KILL_RESULT_TYPE = [
  'Success',
  'Zero_Kill_Password_Error',
  'Insufficient_Power',
  'Nonspecific_Tag_Error',
  'No_Response_From_Tag',
  'Nonspecific_Reader_Error',
] as const;
export const C1G2_LOCK_RESULT_TYPE = [
  'Success',
  'Insufficient_Power',
  'Nonspecific_Tag_Error',
  'No_Response_From_Tag',
  'Nonspecific_Reader_Error',
] as const;
export const GET_READER_CAPABILITIES_REQUESTED_DATA = [
  'All',
  'General_Device_Capabilities',
  'LLRP_Capabilities',
  'Regulatory_Capabilities',
  'LLRP_Air_Protocol_Capabilities',
] as const;
export const GET_READER_CONFIG_REQUESTED_DATA = [
  'All',
  'Identification',
  'AntennaProperties',
  'AntennaConfiguration',
  'ROReportSpec',
  'ReaderEventNotificationSpec',
  'AccessReportSpec',
  'LLRPConfigurationStateValue',
  'KeepaliveSpec',
  'GPIPortCurrentState',
  'GPOWriteData',
  'EventsAndReports',
] as const;
